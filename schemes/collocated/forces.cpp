#include "collocated/forces.hpp"

#include <algorithm>
#include <utility>

namespace seamflow {
namespace {

/// The share of a way within which a jump is located. The way's end is sampled this far before it, since on
/// the edge of a zone a force has either side's value.
constexpr double resolution = 1e-10;

/// The mean of `at` over [0, 1] by Simpson's rule, where `first` is its value at 0. The second difference of
/// a jump is as large as the first, and the half that holds it is then taken by itself.
template <class Function>
Vec3 mean_along(const Function& at, Vec3 first) {
    constexpr double smooth_ratio = 0.25;
    const auto simpson = [](const Vec3& start, const Vec3& middle, const Vec3& end) {
        return (start + 4.0 * middle + end) / 6;
    };
    Vec3 last = at(1 - resolution);
    Vec3 sum;
    for (double from = 0, length = 1;; length /= 2) {
        const Vec3 middle = at(from + length / 2);
        if (length < resolution || norm(first + last - 2.0 * middle) <=
                                       smooth_ratio * norm(last - first) + resolution * norm(middle)) {
            return sum + length * simpson(first, middle, last);
        }
        if (norm(middle - first) > norm(last - middle)) {
            sum += (length / 2) * simpson(middle, at(from + 0.75 * length), last);
            last = middle;
        } else {
            sum += (length / 2) * simpson(first, at(from + 0.25 * length), middle);
            first = middle;
            from += length / 2;
        }
    }
}

}  // namespace

Forces::Forces(const MeshFlowProblem& problem) : problem_(problem), mesh_(problem.part.mesh) {
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
        exist_ = exist_ || problem.fluid.has_body_force(axis) || !problem.force[axis].is_zero();
    }
}

Vec3 Forces::given_at(Index cell, const Vec3& point) const {
    const Vec3 original = problem_.part.original_position(cell, point);
    Vec3 force;
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
        force[axis] = problem_.force[axis](original, *time_);
    }
    return force;
}

// From the cell's centre.
double Forces::given_work(Index cell, const Vec3& end) const {
    const Vec3 way = end - mesh_.centre(cell);
    const auto at = [&](double share) { return given_at(cell, mesh_.centre(cell) + share * way); };
    return dot(way, std::ranges::all_of(problem_.force, &Field::is_constant) ? given_[cell]
                                                                             : mean_along(at, given_[cell]));
}

void Forces::update_given() {
    given_.resize(mesh_.cells());
    given_works_.resize(mesh_.faces());
    for (Index cell = 0; cell < mesh_.cells(); ++cell) {
        given_[cell] = given_at(cell, mesh_.centre(cell));
    }
    for (Index index = 0; index < mesh_.faces(); ++index) {
        const Face& face = mesh_.face(index);
        given_works_[index] = given_work(face.inner, face.centre) -
                              (face.outer == none ? 0 : given_work(face.outer, face.centre));
    }
}

void Forces::update(std::span<const FluidState> fluids, double time) {
    if (!exist_) {
        return;
    }
    if (const std::optional<double> before = std::exchange(time_, time);
        !before || (before != time && std::ranges::any_of(problem_.force, &Field::depends_on_time))) {
        update_given();
    }
    following_.clear();
    for (const FluidState& fluid : fluids) {
        for (int axis = 0; axis < mesh_.dimension(); ++axis) {
            following_.push_back(problem_.fluid.body_force(fluid, axis));
        }
    }
    works_.clear();
    for (Index face = 0; face < mesh_.faces(); ++face) {
        works_.add(Variable{given_works_[face]});
        for (int axis = 0; axis < mesh_.dimension(); ++axis) {
            add_work(mesh_.face(face), axis);
        }
        works_.end_item();
    }
}

// By the trapezoidal rule, in which each cell's force acts up to the midpoint between the centres. A force
// that may jump acts up to the face instead.
void Forces::add_work(const Face& face, int axis) {
    const Dependent own = following_[entry(face.inner, axis)];
    const double to_face = face.centre[axis] - mesh_.centre(face.inner)[axis];
    if (face.outer == none) {
        works_.add(to_face * own);
        return;
    }
    const double half_way = (mesh_.centre(face.outer)[axis] - mesh_.centre(face.inner)[axis]) / 2;
    works_.add(half_way * (own + following_[entry(face.outer, axis)]));
    if (!laws_.empty()) {
        const LawForce& inner = law(face.inner, axis);
        const LawForce& outer = law(face.outer, axis);
        works_.add((inner.may_jump || outer.may_jump ? to_face - half_way : 0) * (inner.value - outer.value));
    }
}

Vec3 Forces::in(Index cell) const {
    Vec3 force;
    for (int axis = 0; exist_ && axis < mesh_.dimension(); ++axis) {
        force[axis] = given_[cell][axis] + following_[entry(cell, axis)].value;
    }
    return force;
}

}  // namespace seamflow
