#include "seamflow/case/grdecl_parser.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

constexpr std::string_view permeabilities = " PERMX PERMY PERMZ ";
constexpr std::string_view other_rock_arrays = " PORO ACTNUM NTG ";
constexpr std::string_view deck_sections = " RUNSPEC GRID EDIT PROPS REGIONS SOLUTION ";
constexpr std::string_view without_data = " ECHO NOECHO INIT NEWTRAN OLDTRAN NONNC NOGGF METRIC FIELD LAB ";
constexpr std::string_view of_no_matter =
    " MAPUNITS MAPAXES GRIDUNIT GDORIENT COORDSYS GRIDFILE FILEUNIT MESSAGES RPTGRID PINCH ";
constexpr std::string_view of_spacing = " DX DY DZ DXV DYV DZV TOPS DEPTHZ ";
constexpr std::string_view of_other_geometry = " COORD ZCORN DZNET DR DRV DTHETA DTHETAV INRAD OUTRAD ";
constexpr std::string_view of_aquifers = " AQUNUM AQUCON ";
constexpr std::string_view of_extent = " SPECGRID DIMENS BOX ENDBOX ";
constexpr std::string_view of_two_porosities = " DUALPORO DUALPERM ";
constexpr std::string_view not_understood =
    " INCLUDE IMPORT GDFILE OPERATE OPERATER COPYBOX COPYREG ADDREG EQUALREG PORV MINPV MINPVV MINPORV NNC "
    "EDITNNC CARFIN RADFIN ";

/// In the order of ArrayEdit::Kind, from `equals` on.
constexpr std::array<std::string_view, 6> operations{"EQUALS",   "ADD",      "MULTIPLY",
                                                     "MINVALUE", "MAXVALUE", "COPY"};

bool is_among(const std::string& keyword, std::string_view list) {
    return list.find(' ' + keyword + ' ') != std::string_view::npos;
}

bool is_operation(const std::string& keyword) {
    return std::ranges::count(operations, keyword) > 0;
}

bool is_multiplier(const std::string& keyword) {
    return keyword.starts_with("MULT") && keyword != "MULTIPLY" && keyword != "MULTNUM";
}

bool changes_flow(const std::string& keyword) {
    return is_multiplier(keyword) || keyword.starts_with("TRAN") || is_among(keyword, not_understood) ||
           is_among(keyword, of_two_porosities) || is_among(keyword, " PERMXY PERMYZ PERMZX PERMR PERMTHT ");
}

bool is_rock_array(const std::string& keyword) {
    return is_among(keyword, permeabilities) || is_among(keyword, other_rock_arrays);
}

bool is_known(const std::string& keyword) {
    return is_operation(keyword) || changes_flow(keyword) || keyword == "FAULTS" ||
           std::ranges::any_of(
               std::array{permeabilities, other_rock_arrays, deck_sections, without_data, of_no_matter,
                          of_spacing, of_other_geometry, of_aquifers, of_extent},
               [&](std::string_view list) { return is_among(keyword, list); });
}

/// In a list, `n*` leaves n cells as they are.
std::optional<Run> run_in_list(std::string_view word) {
    if (!word.ends_with('*')) {
        return parse_run(word);
    }
    const std::optional<Run> run = parse_run(std::string(word) + '0');
    return run ? std::optional(Run{run->repeats, NAN}) : std::nullopt;
}

/// A word alone, or before its data.
bool may_be_keyword(std::span<const std::string> line) {
    return line.size() == 1 || run_in_list(line[1]) || line[1] == "/" ||
           (line.back() == "/" && is_known(upper_case(line[0])));
}

class GrdeclParser {
public:
    GrdeclParser(RasterWords words, const Ijk& cells, const std::set<std::string>& wanted)
        : words_(std::move(words)), wanted_(wanted), whole_{{0, 0, 0}, cells}, box_(whole_) {}

    Grdecl parse() {
        while (!words_.at_end() && !is_past_rock()) {
            if (skips_line()) {
                continue;
            }
            const bool may_be_title = result_.edits.empty() && !parse_run(words_.peek());
            const auto line = words_.rest_of_line();
            if (may_be_title &&
                !(may_be_keyword(line) && (line.size() == 1 || is_known(upper_case(line[0]))))) {
                words_.skip_line();
                continue;
            }
            const std::string word = upper_case(words_.take());
            if (word == "END") {
                break;
            }
            if (parse_run(word)) {
                fail(keyword_.empty() ? "these numbers come before any keyword"
                                      : "these numbers follow the / that ends " + keyword_,
                     "Put each list between its keyword and one /.");
            }
            if (word != "/" && (!may_be_title || is_known(word) || run_in_list(words_.peek()))) {
                keyword_ = word.substr(0, 40);
                read_keyword();
            }
        }
        return std::move(result_);
    }

private:
    bool is_past_rock() const {
        return !section_.empty() && is_among(upper_case(words_.peek()), " SUMMARY SCHEDULE ");
    }

    /// Passes over what a deck says of fluids, tables and the run.
    bool skips_line() {
        if (section_.empty() || section_ == "GRID" || section_ == "EDIT") {
            return false;
        }
        const auto line = words_.rest_of_line();
        const std::string word = upper_case(line.front());
        if ((line.size() == 1 || run_in_list(line[1])) &&
            (word == "END" || is_among(word, deck_sections) || is_among(word, of_extent) ||
             is_among(word, of_two_porosities) || is_operation(word) || is_rock_array(word) ||
             wanted_.contains(word))) {
            return false;
        }
        words_.skip_line();
        if (word == "TITLE") {
            words_.skip_line();
        }
        return true;
    }

    [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const {
        throw InputError(words_.place(), cause, remedy);
    }

    [[noreturn]] static void refuse(const std::string& keyword, const std::string& place) {
        throw InputError(
            place, "the keyword " + keyword + " may change the rock's properties, and is not understood",
            keyword == "INCLUDE"
                ? "Name the included file itself, or paste it in here."
                : "Work its effect into PERMX, PERMY, PERMZ, PORO or ACTNUM, and remove it.");
    }

    void read_keyword() {
        if (is_among(keyword_, of_other_geometry) || is_among(keyword_, of_aquifers)) {
            result_.geometry.push_back({ArrayEdit::Kind::list, words_.place(), keyword_, box_});
        }
        if (is_among(keyword_, deck_sections)) {  // a deck starts with one of the first two
            section_ = section_.empty() && !is_among(keyword_, " RUNSPEC GRID ") ? "" : keyword_;
        } else if (is_among(keyword_, of_other_geometry) || is_among(keyword_, of_no_matter)) {
            while (!words_.at_end() && words_.take() != "/") {
            }
        } else if (keyword_ == "FAULTS" || is_among(keyword_, of_aquifers)) {  // FAULTS only names faces
            while (!read_record().empty()) {
            }
        } else if (keyword_ == "BOX" || keyword_ == "ENDBOX") {
            box_ = keyword_ == "BOX" ? box_from(read_record(), 0, whole_) : whole_;
        } else if (is_among(keyword_, of_extent)) {
            check_counts(read_record());
        } else if (is_operation(keyword_)) {
            read_operation();
        } else if (!is_among(keyword_, without_data)) {
            read_list();
        }
    }

    /// Up to its slash. `n*` leaves n items at their defaults, which are empty here.
    std::vector<std::string> read_record() {
        std::vector<std::string> items;
        for (std::string word = words_.take(); word != "/"; word = words_.take()) {
            if (word.empty() || items.size() > 20) {
                fail("a record of " + keyword_ + " does not end",
                     "End each record with a /, and a list of records with one more.");
            }
            const std::size_t star = word.find('*');
            const double repeats =
                star == std::string::npos ? 1 : parse_number(word.substr(0, star)).value_or(1);
            items.insert(items.end(), static_cast<std::size_t>(std::clamp(repeats, 1.0, 20.0)),
                         upper_case(word.substr(star + 1)));
        }
        return items;
    }

    double number_in(const std::string& item) const {
        const std::optional<double> number = parse_number(item);
        if (!number) {
            fail(fmt::format("{} needs a number in place of '{}'", keyword_, item.substr(0, 40)),
                 "Correct this record.");
        }
        return *number;
    }

    /// From I1 I2 J1 J2 K1 K2, which count from 1. With none of them it is `fallback`; with some, the others
    /// are those of the whole grid.
    CellRange box_from(const std::vector<std::string>& items, std::size_t first,
                       const CellRange& fallback) const {
        CellRange box = whole_;
        bool has_bound = false;
        for (std::size_t item = first; item < items.size(); ++item) {
            const int axis = static_cast<int>(item - first) / 2;
            if (items[item].empty()) {
                continue;
            }
            has_bound = true;
            const double index = number_in(items[item]);
            if (axis > 2 || index < 1 || index > whole_.end[axis] || index != std::floor(index)) {
                fail(fmt::format("the box of {} is not within the {} x {} x {} cells", keyword_,
                                 whole_.end[0], whole_.end[1], whole_.end[2]),
                     "Give `cells` as the file's three counts, such as [100, 1, 20], and end each record "
                     "with a /.");
            }
            const bool is_lower = (item - first) % 2 == 0;
            (is_lower ? box.begin : box.end)[axis] = static_cast<Index>(index) - (is_lower ? 1 : 0);
        }
        if (box.extent(0) == 0 || box.extent(1) == 0 || box.extent(2) == 0) {
            fail("the box of " + keyword_ + " ends before it starts",
                 "Give its bounds as I1 I2 J1 J2 K1 K2.");
        }
        return has_bound ? box : fallback;
    }

    void check_counts(std::vector<std::string> items) const {
        items.resize(3, "1");
        for (int axis = 0; axis < 3; ++axis) {
            if (number_in(items[axis]) != whole_.end[axis]) {
                fail(fmt::format("{} gives other counts than `cells`", keyword_),
                     "Set cells = [" + join(items) + "].");
            }
        }
    }

    // A record without a box has that of the record before it.
    void read_operation() {
        const auto kind =
            static_cast<ArrayEdit::Kind>(std::ranges::find(operations, keyword_) - operations.begin() + 1);
        CellRange box = box_;
        while (!words_.at_end()) {
            std::vector<std::string> items = read_record();
            if (items.empty()) {
                return;
            }
            items.resize(std::max<std::size_t>(items.size(), 2));
            box = box_from(items, 2, box);
            if (kind == ArrayEdit::Kind::copy) {
                add({.kind = kind,
                     .place = words_.place(),
                     .array = items[1],
                     .box = box,
                     .source = items[0]});
            } else {
                add({.kind = kind,
                     .place = words_.place(),
                     .array = items[0],
                     .box = box,
                     .value = number_in(items[1])});
            }
        }
    }

    // The slash may be missing before the next array, and at the end of the file.
    void read_list() {
        ArrayEdit list{ArrayEdit::Kind::list, words_.place(), keyword_, box_};
        while (const std::optional<Run> run = run_in_list(words_.peek())) {
            list.runs.push_back(*run);
            words_.take();
        }
        if (!is_rock_array(keyword_) && (list.runs.empty() || words_.peek() != "/")) {
            refuse(keyword_, list.place);
        }
        if (!words_.at_end() && !is_known(upper_case(words_.peek()))) {
            if (const std::string word = words_.take(); word != "/") {
                fail(fmt::format("'{}' is not a number", word.substr(0, 40)),
                     "Give " + keyword_ + " one number for each cell, and then a /.");
            }
        }
        add(std::move(list));
    }

    void add(ArrayEdit edit) {
        const bool is_one =
            edit.kind == ArrayEdit::Kind::list
                ? std::ranges::all_of(edit.runs,
                                      [](const Run& run) { return run.value == 1 || std::isnan(run.value); })
                : edit.value == 1 && edit.kind != ArrayEdit::Kind::add;
        if (changes_flow(edit.array) && !(is_multiplier(edit.array) && is_one)) {
            refuse(edit.array, edit.place);
        }
        const bool shapes_cells = is_among(edit.array, of_spacing) || is_among(edit.array, of_other_geometry);
        (shapes_cells ? result_.geometry : result_.edits).push_back(std::move(edit));
    }

    RasterWords words_;
    const std::set<std::string>& wanted_;
    CellRange whole_;
    CellRange box_;
    std::string keyword_;
    std::string section_;  ///< empty if the file is no deck
    Grdecl result_;
};

}  // namespace

// A plain raster may have a title such as "Poro", but it has no slash after that.
bool is_grdecl(const std::string& text) {
    bool has_keyword = false;
    for (RasterWords words(text, "", false, true); !words.at_end(); words.skip_line()) {
        const auto line = words.rest_of_line();
        if (!parse_run(line.front()) && may_be_keyword(line)) {
            const std::string word = upper_case(line.front());
            if (is_among(word, permeabilities)) {
                return true;
            }
            has_keyword = has_keyword || is_known(word) || (line.size() == 1 && word == line.front());
        }
        if (has_keyword && line.back() == "/" && (line.size() == 1 || run_in_list(line[line.size() - 2]))) {
            return true;
        }
    }
    return false;
}

Grdecl parse_grdecl(RasterWords words, const Ijk& cells, const std::set<std::string>& wanted) {
    return GrdeclParser(std::move(words), cells, wanted).parse();
}

}  // namespace seamflow
