#include "seamflow/picture/slice.hpp"

namespace seamflow {

Slice Slice::through(const Box& domain, int normal) {
    constexpr double widest = 960;
    constexpr double tallest = 600;
    constexpr double thinnest = 90;
    Slice slice;
    slice.normal = normal;
    slice.axes = {normal == 0 ? 1 : 0, normal == 2 ? 1 : 2};
    if (normal == 0 && domain.extent(2) > domain.extent(1)) {
        std::swap(slice.axes[0], slice.axes[1]);
    }
    slice.bounds = domain;
    // The exact middle is usually a plane of faces.
    slice.bounds.min[normal] = slice.bounds.max[normal] =
        domain.min[normal] + 0.500001 * domain.extent(normal);
    const double per_metre =
        std::min(widest / domain.extent(slice.axes[0]), tallest / domain.extent(slice.axes[1]));
    for (int direction = 0; direction < 2; ++direction) {
        const double length = per_metre * domain.extent(slice.axes[direction]);
        slice.pixels[direction] = static_cast<int>(std::lround(length < thinnest ? 2 * thinnest : length));
    }
    slice.subdomains.resize(slice.size());
    return slice;
}

Vec3 Slice::centre(int column, int row) const {
    Vec3 point = bounds.min;
    point[axes[0]] += (column + 0.5) * pixel_size(0);
    point[axes[1]] += (row + 0.5) * pixel_size(1);
    return point;
}

std::array<int, 2> Slice::range_of(const Box& box, int direction) const {
    const auto first_after = [&](double position, double slack) {
        const double index =
            std::ceil((position - bounds.min[axes[direction]]) / pixel_size(direction) - 0.5 + slack);
        return static_cast<int>(std::clamp(index, 0.0, 1.0 * pixels[direction]));
    };
    return {first_after(box.min[axes[direction]], -1e-6), first_after(box.max[axes[direction]], 1e-6)};
}

}  // namespace seamflow
