#include "seamflow/model/species/van_leer.hpp"

#include <ranges>

#include "seamflow/base/tensor_algebra.hpp"

namespace seamflow {

// The gradients are by Gauss's theorem, with the cell's own value on its outer faces.
VanLeer::VanLeer(const Network& network, double negligible)
    : domain_(network.domain()), negligible_(negligible), surpluses_(network.passages().size(), 0) {
    for (Index index = 0; index < count(network.passages()); ++index) {
        const Passage& passage = network.passages()[index];
        if (passage.kind != Passage::Kind::inner) {
            continue;
        }
        const bool is_free = passage.crossing.kind == Crossing::Kind::free_face;
        const Face face = is_free ? domain_.free_flow()->face(passage.crossing.index)
                                  : domain_.medium()->mesh().face(passage.crossing.index);
        const Vec3 centre = domain_.position(passage.from);
        const Vec3 offset = is_free ? domain_.free_flow()->offset(passage.crossing.index)
                                    : domain_.medium()->mesh().centre(face.outer) - centre;
        const double share = dot(face.centre - centre, face.area_vector) / dot(offset, face.area_vector);
        links_.push_back(
            {index, passage.from, passage.to, passage.credits, offset, share,
             (share / domain_.volume(passage.from)) * face.area_vector,
             passage.credits ? ((1 - share) / domain_.volume(passage.to)) * face.area_vector : Vec3()});
    }
}

// The gradients are then by least squares, which is exact for a linear profile on any mesh. A boundary face
// gives its value, or else the normal derivative that its flux has.
void VanLeer::conserve_potential_energy(const Network& network, const SpeciesBoundary& boundary,
                                        double diffusivity) {
    if (domain_.free_flow() == nullptr || domain_.free_flow()->mesh_part() == nullptr) {
        return;
    }
    std::vector<Tensor> moments(domain_.free_flow()->cells());
    const auto add_way = [&](Index cell, const Vec3& way) {
        const Vec3 weight = way / dot(way, way);
        add_dyad(weight, way, moments[cell]);
        return weight;
    };
    auto free_links =
        links_ | std::views::filter([&](const Link& link) { return !domain_.is_porous(link.from); });
    for (Link& link : free_links) {
        link.share = 0.5;
        link.from_weight = add_way(link.from, link.offset);
        link.to_weight = link.credits ? add_way(link.to, link.offset) : Vec3();
    }
    // The jump across a wall law's layer is no gradient of the cell's.
    std::vector<bool> has_wall_law(domain_.sites());
    for (const Piece& piece : domain_.pieces()) {
        has_wall_law[piece.cell] = has_wall_law[piece.cell] || piece.has_wall_law;
    }
    for (const Passage& passage : network.passages()) {
        const bool is_contact = passage.kind == Passage::Kind::overlap_contact && passage.debits;
        if (!is_contact && (passage.kind != Passage::Kind::outer || domain_.is_porous(passage.from))) {
            continue;
        }
        const Piece& piece = domain_.piece(passage.to);
        const Vec3 way = piece.centre - domain_.position(passage.from);
        const double depth = dot(way, piece.area_vector) / piece.area();
        if (boundary[piece.site].has_value() && !has_wall_law[passage.from]) {
            rims_.push_back({passage.from, piece.site, add_way(passage.from, way), 1, 1});
            continue;
        }
        const Vec3 weight = add_way(passage.from, (depth / piece.area()) * piece.area_vector);
        if (boundary[piece.site].kind == SpeciesCondition::Kind::flux && piece.is_shut &&
            !has_wall_law[passage.from] && diffusivity > 0) {
            rims_.push_back({passage.from, piece.site, weight, -depth / (diffusivity * piece.area()), 0});
        }
    }
    const auto solve = [&](Index cell, Vec3& weight) {
        weight = inverse(moments[cell], domain_.free_flow()->dimension()) * weight;
    };
    for (Link& link : free_links) {
        solve(link.from, link.from_weight);
        if (link.credits) {
            solve(link.to, link.to_weight);
        }
    }
    for (Rim& rim : rims_) {
        solve(rim.cell, rim.weight);
    }
}

void VanLeer::update_gradients(const std::vector<double>& values) const {
    gradients_.assign(values.size(), {});
    for (const Link& link : links_) {
        const double rise = values[link.to] - values[link.from];
        gradients_[link.from] += rise * link.from_weight;
        gradients_[link.to] += rise * link.to_weight;
    }
    for (const Rim& rim : rims_) {
        gradients_[rim.cell] +=
            (rim.by_face * values[rim.site] - rim.by_cell * values[rim.cell]) * rim.weight;
    }
    domain_.share(gradients_);
}

// On a uniform grid the upstream cell's gradient is the mean of the differences ahead and behind.
double VanLeer::difference_behind(const Link& link, double ahead) const {
    return 2 * dot(gradients_[link.upstream], link.offset) - ahead;
}

// The slope is the harmonic mean of the two differences, but takes the value no further than the next cell's.
// With no feedback it is a frozen multiple of the difference behind, as for momentum.
void VanLeer::update(const std::vector<double>& values, std::span<const Variable> flows, double density,
                     std::optional<KeptBound::Bound> bound, std::optional<double> feedback) {
    update_gradients(values);
    for (Link& link : links_) {
        const double flow = flows[link.passage].value / density;
        link.upstream = flow >= 0 ? link.from : link.to;
        const double ahead = values[link.to] - values[link.from];
        const double behind = difference_behind(link, ahead);
        const double way = 2 * (flow >= 0 ? link.share : 1 - link.share);
        const double share = ahead * behind > 0 ? behind / (ahead + behind) : 0;
        const double reach = std::min(way * share, 1.0);
        surpluses_[link.passage] = (flow >= 0 ? reach : -reach) * ahead;
        const double frozen = share > 0 ? reach * ahead / behind : 0;
        const double exact_behind = share > 0 && reach < 1 ? way * (1 - share) * (1 - share) : 0;
        link.by_ahead = std::abs(flow) * feedback.value_or(0) * (reach < 1 ? reach * share : 1);
        link.by_behind = feedback ? std::abs(flow) * std::lerp(frozen, exact_behind, *feedback) : 0;
        if (share > 0 && negligible_ > 0) {
            const double fading = ahead * behind / (ahead * behind + negligible_ * negligible_);
            const double by_fading = std::abs(flow) * feedback.value_or(0) * (1 - fading);
            surpluses_[link.passage] *= fading;
            link.by_ahead = fading * (link.by_ahead + by_fading * reach);
            link.by_behind = fading * (link.by_behind + by_fading * frozen);
        }
        if (bound) {
            keep_bound(link, values[link.upstream], *bound);
        }
    }
}

void VanLeer::keep_bound(Link& link, double upstream, const KeptBound::Bound& bound) {
    if (const double room = std::max(bound.side * (upstream - bound.value), 0.0);
        bound.side * surpluses_[link.passage] > room) {
        surpluses_[link.passage] = bound.side * room;
        link.by_ahead = link.by_behind = 0;
    }
}

void VanLeer::add_derivative(const std::vector<double>& changes, std::vector<double>& outflows) const {
    update_gradients(changes);
    for (const Link& link : links_) {
        const double ahead = changes[link.to] - changes[link.from];
        const double flux = link.by_ahead * ahead + link.by_behind * difference_behind(link, ahead);
        outflows[link.from] += flux;
        outflows[link.to] -= link.credits ? flux : 0;
    }
}

}  // namespace seamflow
