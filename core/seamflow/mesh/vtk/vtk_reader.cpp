#include "seamflow/mesh/vtk/vtk_reader.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkRectilinearGrid.h>
#include <vtkUnsignedCharArray.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/memory.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/mesh/vtk/data_set.hpp"
#include "seamflow/mesh/vtk/error_catcher.hpp"

namespace seamflow {
namespace {

constexpr std::array usual_group_fields{"gmsh:physical", "CellEntityIds", "MaterialIDs", "region"};

std::optional<CellShape> shape_of(int type, Index nodes) {
    switch (type) {
        case VTK_VERTEX:
        case VTK_POLY_VERTEX:
            return CellShape::point;
        case VTK_LINE:
        case VTK_POLY_LINE:
        case VTK_QUADRATIC_EDGE:
        case VTK_CUBIC_LINE:
        case VTK_LAGRANGE_CURVE:
            return CellShape::segment;
        case VTK_TRIANGLE:
        case VTK_TRIANGLE_STRIP:
        case VTK_QUADRATIC_TRIANGLE:
        case VTK_BIQUADRATIC_TRIANGLE:
        case VTK_LAGRANGE_TRIANGLE:
            return CellShape::triangle;
        case VTK_QUAD:
        case VTK_PIXEL:
        case VTK_QUADRATIC_QUAD:
        case VTK_BIQUADRATIC_QUAD:
        case VTK_LAGRANGE_QUADRILATERAL:
            return CellShape::quadrilateral;
        case VTK_TETRA:
        case VTK_QUADRATIC_TETRA:
        case VTK_LAGRANGE_TETRAHEDRON:
            return CellShape::tetrahedron;
        case VTK_HEXAHEDRON:
        case VTK_VOXEL:
        case VTK_QUADRATIC_HEXAHEDRON:
        case VTK_TRIQUADRATIC_HEXAHEDRON:
        case VTK_LAGRANGE_HEXAHEDRON:
            return CellShape::hexahedron;
        case VTK_WEDGE:
        case VTK_QUADRATIC_WEDGE:
        case VTK_BIQUADRATIC_QUADRATIC_WEDGE:
        case VTK_LAGRANGE_WEDGE:
            return CellShape::prism;
        case VTK_PYRAMID:
        case VTK_QUADRATIC_PYRAMID:
            return CellShape::pyramid;
        case VTK_POLYGON:
            return polygon_shape(nodes);
        default:
            return std::nullopt;
    }
}

bool has_single_precision(vtkDataSet& data) {
    if (auto* grid = vtkRectilinearGrid::SafeDownCast(&data)) {
        return grid->GetXCoordinates() != nullptr && grid->GetXCoordinates()->GetDataType() == VTK_FLOAT;
    }
    auto* set = vtkPointSet::SafeDownCast(&data);
    return set != nullptr && set->GetPoints() != nullptr && set->GetPoints()->GetDataType() == VTK_FLOAT;
}

/// The shortest decimal number that rounds to this one in single precision: 0.3, and not 0.30000001.
double as_typed(double value) {
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.begin(), digits.end(), static_cast<float>(value)).ptr;
    std::from_chars(digits.data(), end, value);
    return value;
}

/// Whether the ghost array, which may be missing or short, has one of these flags for a point or a cell.
bool has_flag(vtkDataArray* ghosts, vtkIdType index, unsigned flags) {
    return ghosts != nullptr && index >= 0 && index < ghosts->GetNumberOfTuples() &&
           (std::lround(ghosts->GetComponent(index, 0)) & flags) != 0;
}

class VtkParser {
public:
    VtkParser(const std::string& file, const MeshRequest& request) : file_(file), builder_(file, request) {}

    void add_piece(const std::string& bytes, const std::string& file) {
        const vtkSmartPointer<vtkDataSet> data = read_data_set(bytes, file);
        const VtkErrorCatcher quiet;
        if (const auto items = static_cast<double>(data->GetNumberOfPoints() + count(builder_.points()));
            items > std::min(memory_limit() / 200, 2e9)) {
            throw InputError(file, fmt::format("{:.3g} points are too many for the memory", items),
                             "Coarsen the mesh, or use a larger machine.");
        }
        if (has_single_precision(*data)) {  // two units in the last place, or what six digits of text leave
            builder_.limit_precision(vtk_format(bytes) == VtkFormat::legacy_text ? 5e-6 : 2.4e-7);
        }
        first_point_ = count(builder_.points());
        cell_of_element_.clear();
        add_points(*data, file);
        add_cells(*data, file);
        for (int index = 0; index < data->GetCellData()->GetNumberOfArrays(); ++index) {
            vtkAbstractArray* array = data->GetCellData()->GetAbstractArray(index);
            if (array != nullptr && array->GetName() != nullptr &&
                array->GetNumberOfTuples() == data->GetNumberOfCells()) {
                add_array(*array);
            }
        }
        first_label_ += data->GetNumberOfCells();
    }

    MeshData finish(Log& log) {
        if (const std::string& name = builder_.request().group_field;
            !name.empty() && !groups_.contains(name)) {
            throw InputError(
                builder_.request().place + ".group_field",
                fmt::format("{} has no cell array '{}' with one value for each cell", file_, name),
                suggest(name, {scalar_arrays_.begin(), scalar_arrays_.end()}));
        }
        add_groups();
        return builder_.finish({"Export the surface or the volume, and not only its outline.",
                                "For 3D, export the cells of the volume.", true},
                               log);
    }

private:
    using Groups = std::map<std::string, std::vector<Index>>;

    void add_points(vtkDataSet& data, const std::string& file) {
        const bool is_single = has_single_precision(data);
        for (vtkIdType index = 0; index < data.GetNumberOfPoints(); ++index) {
            Vec3& point = builder_.points().emplace_back();
            data.GetPoint(index, point.components.data());
            if (!std::isfinite(norm(point))) {
                throw InputError(file,
                                 fmt::format("point {} has a coordinate that is not a finite number", index),
                                 export_again);
            }
            if (is_single) {
                std::ranges::transform(point.components, point.components.begin(), as_typed);
            }
        }
    }

    void add_cells(vtkDataSet& data, const std::string& file) {
        constexpr unsigned not_here = vtkDataSetAttributes::DUPLICATECELL |
                                      vtkDataSetAttributes::REFINEDCELL | vtkDataSetAttributes::HIDDENCELL;
        vtkDataArray* ghosts = data.GetCellData()->GetArray(vtkDataSetAttributes::GhostArrayName());
        vtkDataArray* ghost_points = data.GetPointData()->GetArray(vtkDataSetAttributes::GhostArrayName());
        const auto is_hidden = [&](vtkIdType point) {
            return has_flag(ghost_points, point, vtkDataSetAttributes::HIDDENPOINT);
        };
        const vtkNew<vtkIdList> ids;
        for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
            if (has_flag(ghosts, cell, not_here) || data.GetCellType(cell) == VTK_EMPTY_CELL) {
                continue;
            }
            data.GetCellPoints(cell, ids);
            if (std::none_of(ids->begin(), ids->end(), is_hidden)) {
                add_cell(cell, data.GetCellType(cell), *ids, file);
            }
        }
    }

    void add_cell(vtkIdType cell, int type, vtkIdList& ids, const std::string& file) {
        const auto size = static_cast<Index>(ids.GetNumberOfIds());
        const std::optional<CellShape> shape = shape_of(type, size);
        if (!shape) {
            throw InputError(file,
                             fmt::format("cell {} is a {} (type {}), which is not supported", cell,
                                         vtkCellTypes::GetClassNameFromTypeId(type), type),
                             "Use polygons, or tetrahedra, pyramids, prisms and hexahedra. ParaView's filter "
                             "Tetrahedralize converts any cell.");
        }
        if (shape == CellShape::polygon && size > most_polygon_corners) {
            throw InputError(file, fmt::format("cell {} has {} corners", cell, size),
                             fmt::format("Split it into polygons of at most {}.", most_polygon_corners));
        }
        const auto is_point = [&](vtkIdType id) {
            return id >= 0 && id < count(builder_.points()) - first_point_;
        };
        const Index corners = shape_info(*shape).corners;
        if (size < corners || !std::all_of(ids.begin(), ids.end(), is_point)) {
            throw InputError(file, fmt::format("cell {} lacks a point", cell), export_again);
        }
        std::vector<Index> nodes(size);
        std::ranges::transform(ids, nodes.begin(),
                               [&](vtkIdType id) { return first_point_ + static_cast<Index>(id); });
        for (Index first = 0; (type == VTK_PIXEL || type == VTK_VOXEL) && first + 3 < size; first += 4) {
            std::swap(nodes[first + 2], nodes[first + 3]);  // these count their corners row by row
        }
        const Index length = type == VTK_POLY_LINE || type == VTK_TRIANGLE_STRIP ? corners : size;
        for (Index first = 0; first + length <= size; ++first) {
            builder_.add_element(*shape, std::span(nodes).subspan(first, length), first_label_ + cell);
            cell_of_element_.push_back(cell);
        }
    }

    void add_array(vtkAbstractArray& array) {
        const std::string name = array.GetName();
        vtkDataArray* numbers = vtkDataArray::SafeDownCast(&array);
        if (numbers != nullptr) {
            CellField& field = builder_.field(name);
            field.components = array.GetNumberOfComponents();
            for (const vtkIdType cell : cell_of_element_) {
                const double* values = numbers->GetTuple(cell);
                field.values.insert(field.values.end(), values, values + field.components);
            }
        }
        if (array.GetNumberOfComponents() != 1) {
            return;
        }
        scalar_arrays_.insert(name);
        const std::string& wanted = builder_.request().group_field;
        if (wanted.empty() ? std::ranges::count(usual_group_fields, name) > 0 : name == wanted) {
            Groups& groups = groups_[name];
            for (Index element = builder_.elements() - count(cell_of_element_);
                 const vtkIdType cell : cell_of_element_) {
                groups[numbers == nullptr ? std::string(array.GetVariantValue(cell).ToString())
                                          : fmt::format("{:.0f}", numbers->GetTuple1(cell))]
                    .push_back(element++);
                if (numbers != nullptr && name == wanted) {
                    refuse_fraction(numbers->GetTuple1(cell), cell);
                }
            }
        }
    }

    void refuse_fraction(double value, vtkIdType cell) const {
        if (value != std::round(value)) {
            throw InputError(builder_.request().place + ".group_field",
                             fmt::format("this array has the value {:g} in cell {} of {}", value,
                                         first_label_ + cell, file_),
                             "Groups need an array of whole numbers or of names.");
        }
    }

    // A number that two arrays give to different cells names no group.
    void add_groups() {
        for (const auto& [array, groups] : groups_) {
            for (const auto& [name, members] : groups) {
                const std::string rival = rival_of(name, members);
                if (!rival.empty() && builder_.request().mentioned.contains(name)) {
                    throw InputError(
                        file_,
                        fmt::format("the arrays {} and {} give the number {} to different cells", array,
                                    rival, name),
                        fmt::format("Say which one names the groups: group_field = \"{}\".", array));
                }
                for (std::size_t member = 0; rival.empty() && member < members.size(); ++member) {
                    builder_.add_to_group(name, members[member]);
                }
            }
        }
    }

    std::string rival_of(const std::string& name, const std::vector<Index>& members) const {
        for (const auto& [array, groups] : groups_) {
            if (groups.contains(name) && groups.at(name) != members) {
                return array;
            }
        }
        return {};
    }

    std::string file_;
    MeshBuilder builder_;
    std::map<std::string, Groups> groups_;  ///< by the array that names them
    std::set<std::string> scalar_arrays_;
    Key first_label_ = 0;  ///< this and the rest: of the piece that is being added
    Index first_point_ = 0;
    std::vector<vtkIdType> cell_of_element_;
};

}  // namespace

bool is_vtk(const std::string& bytes) {
    return vtk_format(bytes) != VtkFormat::other;
}

std::vector<std::filesystem::path> vtk_pieces(const std::string& bytes, const std::filesystem::path& file) {
    std::vector<std::filesystem::path> pieces;
    for (const std::string& source : piece_sources(bytes, file)) {
        pieces.push_back(file.parent_path() / source);
    }
    return pieces;
}

MeshData parse_vtk(const std::string& bytes, const std::string& file, Log& log, const MeshRequest& request) {
    VtkParser parser(file, request);
    const std::vector<std::filesystem::path> pieces = vtk_pieces(bytes, file);
    if (pieces.empty()) {
        parser.add_piece(bytes, file);
    }
    for (const std::filesystem::path& piece : pieces) {
        if (std::error_code absent; !std::filesystem::exists(piece, absent)) {
            throw InputError(file, "its piece '" + piece.string() + "' is missing",
                             "Copy the pieces along with this file.");
        }
        parser.add_piece(read_bytes(piece, file), piece);
    }
    return parser.finish(log);
}

}  // namespace seamflow
