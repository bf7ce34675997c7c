#include "seamflow/case/grdecl_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace seamflow {
namespace {

/// Sizes that agree to this share count as equal.
constexpr double even_spacing = 0.01;

/// The least and the greatest value that an array is given.
struct ValueSpread {
    double least = infinity;
    double greatest = -infinity;

    void include(double value) {
        least = std::fmin(least, value);
        greatest = std::fmax(greatest, value);
    }
};

constexpr ValueSpread unknown_spread{-infinity, infinity};

bool is_depth(const std::string& array) {
    return array == "TOPS" || array == "DEPTHZ";
}

/// Of TOPS only the first layer counts, since the others follow from DZ.
void include_values(const ArrayEdit& edit, ValueSpread& spread) {
    const bool is_tops = edit.array == "TOPS";
    if (is_tops && edit.box.begin[2] > 0) {
        return;
    }
    if (edit.kind == ArrayEdit::Kind::equals) {
        spread.include(edit.value);
    }
    double left = is_tops ? 1.0 * edit.box.extent(0) * edit.box.extent(1) : infinity;
    for (auto run = edit.runs.begin(); run != edit.runs.end() && left > 0; ++run) {
        spread.include(run->value);
        left -= run->repeats;
    }
}

}  // namespace

std::vector<std::string> uneven_geometry(const std::vector<ArrayEdit>& geometry, const Ijk& cells) {
    using enum ArrayEdit::Kind;
    std::map<std::string, ValueSpread> spreads;
    for (const ArrayEdit& edit : geometry) {
        ValueSpread& spread = spreads[edit.array];
        const bool is_everywhere = edit.box.begin == Ijk{0, 0, 0} && edit.box.end == cells;
        if (edit.kind == equals || !edit.runs.empty()) {
            include_values(edit, spread);
        } else if (edit.kind == copy && is_everywhere && spreads.contains(edit.source)) {
            spread = spreads.at(edit.source);
        } else if (edit.kind == list || edit.kind == copy || !is_everywhere) {
            spread = unknown_spread;
        }
    }
    std::vector<std::string> uneven;
    for (const auto& [array, spread] : spreads) {
        if (array == "DZNET" || spread.greatest > spread.least * (is_depth(array) ? 1 : 1 + even_spacing)) {
            uneven.push_back(array);
        }
    }
    return uneven;
}

}  // namespace seamflow
