#include "seamflow/case/grdecl.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "seamflow/base/words.hpp"
#include "seamflow/case/grdecl_parser.hpp"

namespace seamflow {
namespace {

/// A raster may take 100 bytes for each of its cells.
constexpr std::size_t most_arrays = 12;

class ArrayEditor {
public:
    explicit ArrayEditor(const Ijk& cells) : cells_(cells) {}

    NamedArrays arrays;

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
        return array(name, edit.place);
    }

    void fill(std::vector<double>& values, const ArrayEdit& list) const {
        const double size = 1.0 * list.box.extent(0) * list.box.extent(1) * list.box.extent(2);
        if (const bool is_whole = size == static_cast<double>(values.size()); length_of(list.runs) != size) {
            throw InputError(
                list.place,
                fmt::format("{} has {:.0f} values, and {} asks for {:.0f}", list.array, length_of(list.runs),
                            is_whole ? "`cells`" : "its BOX", size),
                is_whole ? "Set `cells` to the file's own counts along each axis, whatever the mesh's are."
                         : "Correct the BOX, or close it with ENDBOX.");
        }
        auto run = list.runs.begin();
        double used = 0;
        list.box.for_each([&](const Ijk& cell) {
            values[entry(cell)] = run->value;
            if (++used == run->repeats) {
                ++run;
                used = 0;
            }
        });
    }

    Ijk cells_;
};

/// The wanted arrays, and those that they are made of.
std::set<std::string> needed_for(std::set<std::string> names, const std::vector<ArrayEdit>& edits) {
    names.insert({"ACTNUM", "NTG"});
    for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
        if (edit->kind == ArrayEdit::Kind::copy && names.contains(edit->array)) {
            names.insert(edit->source);
        }
    }
    return names;
}

void keep_net_rock(const std::string& name, std::vector<double>& values, const NamedArrays& arrays) {
    const bool is_rock = name == "PORO" || name.starts_with("PERM");
    const auto active = arrays.find("ACTNUM");
    const auto net = arrays.find("NTG");
    for (std::size_t cell = 0; is_rock && cell < values.size(); ++cell) {
        values[cell] *= net == arrays.end() || name == "PERMZ" ? 1 : net->second[cell];
        const bool is_void = (active != arrays.end() && active->second[cell] == 0) ||
                             (net != arrays.end() && net->second[cell] == 0);
        values[cell] = is_void ? 0 : values[cell];
    }
}

NamedArrays evaluate(const Grdecl& deck, const std::string& file, const Ijk& cells,
                     const std::set<std::string>& wanted) {
    const std::set<std::string> needed = needed_for(wanted, deck.edits);
    ArrayEditor editor(cells);
    std::set<std::string> all;
    for (const ArrayEdit& edit : deck.edits) {
        all.insert(edit.array);
        if (needed.contains(edit.array)) {
            editor.apply(edit);
        }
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
    return result;
}

}  // namespace

NamedArrays read_grdecl(const std::string& text, const std::string& file, const Ijk& cells,
                        const std::set<std::string>& wanted, Log& log) {
    return with_either_comma(file, log, [&](bool decimal_commas) {
        const Grdecl deck = parse_grdecl({text, file, decimal_commas, true}, cells);
        NamedArrays arrays = evaluate(deck, file, cells, wanted);
        if (!deck.geometry.empty()) {
            log.warn(
                "eclipse_geometry",
                fmt::format("{}: {} is not used; a raster has equal cells, and is stretched over the medium",
                            file, deck.geometry));
        }
        return arrays;
    });
}

}  // namespace seamflow
