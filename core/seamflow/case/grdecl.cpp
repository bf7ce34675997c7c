#include "seamflow/case/grdecl.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "seamflow/base/words.hpp"
#include "seamflow/case/grdecl_geometry.hpp"
#include "seamflow/case/grdecl_parser.hpp"

namespace seamflow {
namespace {

/// A raster may take 100 bytes for each of its cells.
constexpr std::size_t most_arrays = 12;

bool is_rock_property(const std::string& name) {
    return name == "PORO" || name.starts_with("PERM");
}

class ArrayEditor {
public:
    explicit ArrayEditor(const Ijk& cells) : cells_(cells) {}

    NamedArrays arrays;
    std::set<std::string> copied_down;  ///< the arrays whose top layer has served for those below

    std::size_t entry(const Ijk& cell) const {
        return cell[0] + Key{cells_[0]} * (cell[1] + Key{cells_[1]} * cell[2]);
    }

    void apply(const ArrayEdit& edit) {
        using enum ArrayEdit::Kind;
        const std::vector<double>* before =
            edit.kind == list || edit.kind == equals ? nullptr : &operand(edit);
        std::vector<double>& values = array(edit.array, edit.place);
        if (edit.kind == list) {
            fill(values, edit);
            listed_.insert(edit.array);
            return;
        }
        edit.box.for_each([&](const Ijk& cell) {
            const double old = before == nullptr ? 0 : (*before)[entry(cell)];
            values[entry(cell)] = edit.kind == multiply   ? old * edit.value
                                  : edit.kind == at_least ? std::max(old, edit.value)
                                  : edit.kind == at_most  ? std::min(old, edit.value)
                                                          : old + edit.value;
        });
    }

    /// Where a list has given a rock's property to the top layer, the cells below that have none take it.
    void copy_down(const std::string& name) {
        if (!listed_.contains(name) || !is_rock_property(name)) {
            return;
        }
        std::vector<double>& values = arrays.at(name);
        const std::size_t layer = entry({0, 0, 1});
        for (std::size_t cell = layer; cell < values.size(); ++cell) {
            if (std::isnan(values[cell]) && values[cell - layer] == values[cell % layer]) {
                values[cell] = values[cell % layer];
                copied_down.insert(name);
            }
        }
    }

private:
    static bool has_default(const std::string& name) { return name == "ACTNUM" || name == "NTG"; }

    std::vector<double>& array(const std::string& name, const std::string& place) {
        if (!arrays.contains(name) && arrays.size() == most_arrays) {
            throw InputError(place, fmt::format("the values come from more than {} arrays", most_arrays),
                             "Use fewer copies.");
        }
        return arrays.try_emplace(name, entry({0, 0, cells_[2]}), has_default(name) ? 1 : NAN).first->second;
    }

    const std::vector<double>& operand(const ArrayEdit& edit) {
        const std::string& name = edit.kind == ArrayEdit::Kind::copy ? edit.source : edit.array;
        if (!arrays.contains(name) && !has_default(name)) {
            throw InputError(edit.place, name.substr(0, 40) + " is used before it has values",
                             "Give them above this line.");
        }
        copy_down(name);
        return array(name, edit.place);
    }

    void fill(std::vector<double>& values, const ArrayEdit& list) const {
        const double size = 1.0 * list.box.extent(0) * list.box.extent(1) * list.box.extent(2);
        const bool is_whole = size == static_cast<double>(values.size());
        const bool is_top_layer =
            is_whole && is_rock_property(list.array) && length_of(list.runs) == size / cells_[2];
        if (length_of(list.runs) != size && !is_top_layer) {
            throw InputError(
                list.place,
                fmt::format("{} has {:.0f} values, and {} asks for {:.0f}", list.array, length_of(list.runs),
                            is_whole ? "`cells`" : "its BOX", size),
                is_whole ? "Set `cells` to the file's own counts along each axis, whatever the mesh's are."
                         : "Correct the BOX, or close it with ENDBOX.");
        }
        auto run = list.runs.begin();
        double used = 0;
        (is_top_layer ? CellRange{{0, 0, 0}, {cells_[0], cells_[1], 1}} : list.box)
            .for_each([&](const Ijk& cell) {
                if (!std::isnan(run->value)) {
                    values[entry(cell)] = run->value;
                }
                if (++used == run->repeats) {
                    ++run;
                    used = 0;
                }
            });
    }

    Ijk cells_;
    std::set<std::string> listed_;
};

/// The wanted arrays, and those that they are made of.
std::set<std::string> needed_for(std::set<std::string> names, const std::vector<ArrayEdit>& edits) {
    if (std::ranges::any_of(names, is_rock_property)) {
        names.insert({"ACTNUM", "NTG", "PORO"});
    }
    for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
        if (edit->kind == ArrayEdit::Kind::copy && names.contains(edit->array)) {
            names.insert(edit->source);
        }
    }
    return names;
}

void keep_net_rock(const std::string& name, std::vector<double>& values, const NamedArrays& arrays) {
    if (!is_rock_property(name)) {
        return;
    }
    if (arrays.contains("NTG") && name != "PERMZ") {
        std::ranges::transform(values, arrays.at("NTG"), values.begin(), std::multiplies());
    }
    for (const char* share : {"ACTNUM", "NTG", "PORO"}) {
        if (arrays.contains(share)) {
            std::ranges::transform(values, arrays.at(share), values.begin(),
                                   [](double value, double own) { return own == 0 ? 0 : value; });
        }
    }
}

NamedArrays evaluate(const Grdecl& deck, const std::string& file, const Ijk& cells,
                     const std::set<std::string>& wanted, Log& log) {
    const std::set<std::string> needed = needed_for(wanted, deck.edits);
    ArrayEditor editor(cells);
    std::set<std::string> all;
    for (const ArrayEdit& edit : deck.edits) {
        all.insert(edit.array);
        if (needed.contains(edit.array)) {
            editor.apply(edit);
        }
    }
    for (const std::string& name : needed) {
        editor.copy_down(name);
    }
    NamedArrays result;
    for (const std::string& name : wanted) {
        if (!editor.arrays.contains(name)) {
            continue;
        }
        std::vector<double>& values = result[name] = editor.arrays[name];
        keep_net_rock(name, values, editor.arrays);
        CellRange{{0, 0, 0}, cells}.for_each([&](const Ijk& cell) {
            if (std::isnan(values[editor.entry(cell)])) {
                throw InputError(file,
                                 fmt::format("{} has no value in cell ({}, {}, {})", name, cell[0] + 1,
                                             cell[1] + 1, cell[2] + 1),
                                 "Give it one everywhere before its boxes, as with EQUALS.");
            }
        });
    }
    if (result.empty()) {
        throw InputError(file,
                         wanted.empty() ? "it is not clear which array of this file is meant"
                                        : "the file has none of: " + join({wanted.begin(), wanted.end()}),
                         "Name one with `keyword`. " + suggest("", {all.begin(), all.end()}));
    }
    for (const std::string& name : editor.copied_down) {
        log.inform(
            fmt::format("note: {}: below the top layer, cells without a {} take that layer's", file, name));
    }
    return result;
}

}  // namespace

NamedArrays read_grdecl(const std::string& text, const std::string& file, const Ijk& cells,
                        const std::set<std::string>& wanted, Log& log) {
    return with_either_comma(text, file, log, [&](bool decimal_commas) {
        const Grdecl deck = parse_grdecl({text, file, decimal_commas, true}, cells, wanted);
        NamedArrays arrays = evaluate(deck, file, cells, wanted, log);
        if (const std::vector<std::string> uneven = uneven_geometry(deck.geometry, cells); !uneven.empty()) {
            log.warn("eclipse_geometry",
                     fmt::format("{}: the geometry in {} is not used, for a raster has equal cells and is "
                                 "stretched over the medium; to use it, export the grid as a .vtu file",
                                 file, join(uneven)));
        }
        return arrays;
    });
}

}  // namespace seamflow
