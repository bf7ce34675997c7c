#include "seamflow/case/read_tensor.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/read_cell_value.hpp"
#include "seamflow/case/read_raster.hpp"
#include "seamflow/physics/permeability.hpp"

namespace seamflow {
namespace {

VectorField read_steady_vector(const Setting& setting, int length) {
    VectorField result;
    std::ranges::transform(setting.items(length), result.begin(), &Setting::steady_field);
    return result;
}

Vec3 evaluate(const VectorField& field, const Vec3& point) {
    return {field[0](point), field[1](point), field[2](point)};
}

/// A number, a diagonal or a matrix.
TensorField read_components(const Setting& setting, int dimension) {
    if (!setting.is(Node::Kind::list)) {
        return
            [value = setting.steady_field()](const MeshData& /*mesh*/, Index /*cell*/, const Vec3& centre) {
                return diagonal_tensor(value(centre) * Vec3(1, 1, 1));
            };
    }
    std::array<VectorField, 3> rows;
    const std::vector<Setting> items = setting.items(dimension);
    for (int row = 0; row < dimension; ++row) {
        if (items.front().is(Node::Kind::list)) {
            rows[row] = read_steady_vector(items[row], dimension);
        } else {
            rows[row][row] = items[row].steady_field();
        }
    }
    return [rows](const MeshData& /*mesh*/, Index /*cell*/, const Vec3& centre) {
        return Tensor{{evaluate(rows[0], centre), evaluate(rows[1], centre), evaluate(rows[2], centre)}};
    };
}

TensorField read_principal(const Setting& table, int dimension) {
    const VectorField principal = read_steady_vector(table["principal"], dimension);
    VectorField angles;
    if (table["angles"] && (dimension == 2 || table["angle"])) {
        table["angles"].fail("only one turn, about z, is possible here",
                             "Use `angle` in 2D, and either key alone in 3D.");
    }
    if (table["angles"]) {
        angles = read_steady_vector(table["angles"], 3);
    } else {
        angles[2] = table["angle"].steady_field();
    }
    return [=](const MeshData& /*mesh*/, Index /*cell*/, const Vec3& centre) {
        return rotated_tensor(evaluate(principal, centre), evaluate(angles, centre));
    };
}

/// One value; a diagonal; a 2D matrix; VTK's symmetric order xx, yy, zz, xy, yz, xz; or a 3D matrix.
Tensor tensor_from(std::span<const double> v) {
    switch (v.size()) {
        case 1:
            return diagonal_tensor({v[0], v[0], v[0]});
        case 2:
            return diagonal_tensor({v[0], v[1], 0});
        case 3:
            return diagonal_tensor({v[0], v[1], v[2]});
        case 4:
            return {{Vec3(v[0], v[1]), Vec3(v[2], v[3]), Vec3()}};
        case 6:
            return {{Vec3(v[0], v[3], v[5]), Vec3(v[3], v[1], v[4]), Vec3(v[5], v[4], v[2])}};
        default:
            return {{Vec3(v[0], v[1], v[2]), Vec3(v[3], v[4], v[5]), Vec3(v[6], v[7], v[8])}};
    }
}

TensorField read_mesh_field(const Setting& setting, const MeshData& whole) {
    const std::string name = setting.text();
    const int components = named_array(setting, whole).components;
    const bool is_planar = components == 2 || components == 4;
    if (!(components == 1 || components == 3 || components == 6 || components == 9 ||
          (is_planar && whole.dimension == 2))) {
        setting.fail(fmt::format("this array has {} components", components),
                     "A tensor has 1, 3, 6 or 9, and in 2D also 2 or 4.");
    }
    return [name, components](const MeshData& mesh, Index cell, const Vec3& /*centre*/) {
        return tensor_from(
            std::span(mesh.fields.at(name).values).subspan(std::size_t{1} * cell * components, components));
    };
}

/// Eclipse's files are in millidarcy. Values that would all be below a nanodarcy can only be in m^2.
double usual_unit(const Raster& raster, Log& log) {
    if (raster.arrays.contains("")) {
        return 1;
    }
    if (std::ranges::any_of(raster.arrays,
                            [](const auto& array) { return std::ranges::max(array.second) >= 1e-6; })) {
        return 1e-3 * one_darcy;
    }
    log.warn("permeability_unit",
             raster.file + ": these values are too small for millidarcy, and are taken in m²; give `unit`");
    return 1;
}

using Diagonal = std::array<const std::vector<double>*, 3>;

/// The schemes need a regular tensor, so a direction in which a file gives zero gets this share of the cell's
/// largest value. A layer 1000 times as long as it is thick then leaks 10⁻⁴ of what it carries.
constexpr double closed_direction_share = 1e-10;

Vec3 diagonal_at(const Diagonal& arrays, std::size_t entry, int dimension) {
    Vec3 diagonal;
    for (int axis = 0; axis < dimension; ++axis) {
        diagonal[axis] = (*arrays[axis])[entry];
    }
    return diagonal;
}

void note_closed_directions(const Raster& raster, const Diagonal& arrays, Log& log) {
    std::size_t cells = 0;
    for (std::size_t entry = 0; entry < arrays.front()->size(); ++entry) {
        const Vec3 diagonal = diagonal_at(arrays, entry, raster.dimension);
        const auto zeros = std::ranges::count(std::span(diagonal.components).first(raster.dimension), 0.0);
        cells += zeros > 0 && zeros < raster.dimension ? 1 : 0;
    }
    if (cells > 0) {
        log.inform(
            fmt::format("note: {} cells of {} are closed along some axes only; there they get {:g} of their "
                        "largest value",
                        cells, raster.file, closed_direction_share));
    }
}

TensorField read_raster_tensor(const Setting& table, const MeshData& whole, const Box& extent, Log& log) {
    const auto raster =
        std::make_shared<const Raster>(read_raster(table, whole, extent, {"PERMX", "PERMY", "PERMZ"}, log));
    const double unit = table.name() == "permeability" && !table["unit"] ? usual_unit(*raster, log) : 1;
    const Diagonal arrays = diagonal_of(*raster, table, log);
    note_closed_directions(*raster, arrays, log);
    return [raster, unit, arrays](const MeshData& /*mesh*/, Index /*cell*/, const Vec3& centre) {
        Vec3 diagonal = diagonal_at(arrays, raster->entry(centre), raster->dimension);
        const double least = closed_direction_share * std::ranges::max(diagonal.components);
        for (int axis = 0; axis < raster->dimension; ++axis) {
            diagonal[axis] = unit * (diagonal[axis] == 0 ? least : diagonal[axis]);
        }
        return diagonal_tensor(diagonal);
    };
}

TensorField read_table(const Setting& table, const MeshData& mesh, const Box& extent, Log& log) {
    const Setting source = table.one_of({"value", "principal", "field", "file"});
    if (source.name() == "value") {
        return read_components(source, mesh.dimension);
    }
    if (source.name() == "principal") {
        return read_principal(table, mesh.dimension);
    }
    return source.name() == "field" ? read_mesh_field(source, mesh)
                                    : read_raster_tensor(table, mesh, extent, log);
}

std::string to_string(const Tensor& tensor, int dimension) {
    std::vector<std::string> rows;
    rows.reserve(dimension);
    for (int row = 0; row < dimension; ++row) {
        rows.push_back(to_string(tensor[row], dimension));
    }
    return join(rows);
}

/// Scaled, exactly symmetric, and in 2D without a third row and column.
Tensor in_si_units(const Tensor& given, double unit, int dimension) {
    Tensor result;
    for (int row = 0; row < dimension; ++row) {
        for (int column = 0; column < dimension; ++column) {
            result[row][column] = unit * (given[row][column] + given[column][row]) / 2;
        }
    }
    return result;
}

}  // namespace

TensorField read_tensor(const Setting& setting, const MeshData& mesh, const Box& extent, double factor,
                        Log& log) {
    const bool is_table = setting.is(Node::Kind::table);
    const TensorField given =
        is_table ? read_table(setting, mesh, extent, log) : read_components(setting, mesh.dimension);
    return [given, factor, place = setting.place()](const MeshData& part, Index cell, const Vec3& centre) {
        const Tensor tensor = given(part, cell, centre);
        const Tensor result = in_si_units(tensor, factor, part.dimension);
        const bool is_zero = std::ranges::all_of(
            result.rows, [](const Vec3& row) { return row.components == Vec3().components; });
        if (!is_symmetric(tensor) || !(is_zero || is_positive_definite(tensor, part.dimension))) {
            throw InputError(place,
                             fmt::format("the tensor {} is not {} {}", to_string(tensor, part.dimension),
                                         is_symmetric(tensor) ? "positive definite" : "symmetric",
                                         in_cell(part, cell, centre)),
                             "It must be symmetric, with principal values that are all positive or all zero. "
                             "Give a tight direction a small value, such as a millionth of the others.");
        }
        return result;
    };
}

}  // namespace seamflow
