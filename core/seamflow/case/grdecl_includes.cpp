#include "seamflow/case/grdecl_includes.hpp"

#include <algorithm>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/raster_words.hpp"

namespace seamflow {
namespace {

constexpr std::string_view include_keyword = "INCLUDE";

/// Takes the first line from `text`, and returns it without its comment and its margins.
std::string take_deck_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return trimmed(line.substr(0, line.find("--")));
}

/// The keyword alone, or before a name in quotes. "Include the seal" is a title.
bool starts_include(const std::string& line) {
    const std::size_t next = line.find_first_not_of(" \t", include_keyword.size());
    return upper_case(line.substr(0, include_keyword.size())) == include_keyword &&
           (next == std::string::npos || line[next] == '\'' || line[next] == '"');
}

/// In quotes or not, and perhaps with the backslashes of Windows.
std::string included_name(const std::string& record) {
    const bool is_quoted = record.starts_with('\'') || record.starts_with('"');
    std::string name = is_quoted ? record.substr(1, record.find(record.front(), 1) - 1)
                                 : record.substr(0, record.find_first_of(" \t"));
    if (!is_quoted && name.ends_with('/')) {
        name.pop_back();
    }
    std::ranges::replace(name, '\\', '/');
    return name;
}

class DeckJoiner {
public:
    explicit DeckJoiner(const std::filesystem::path& file) : folder_(file.parent_path()) {}

    WholeDeck deck;

    void add(std::string_view text, const std::string& file) {
        open_files_.push_back(file);
        deck.text += origin_mark(file, 0);
        for (std::size_t lines = 1; !text.empty(); ++lines) {
            const char* const start = text.data();
            const std::string line = take_deck_line(text);
            note_section(line);
            if (!may_hold_rock_ || !starts_include(line)) {
                deck.text.append(start, text.data());
                continue;
            }
            std::string record = trimmed(line.substr(include_keyword.size()));
            for (; record.empty() && !text.empty(); ++lines) {
                record = take_deck_line(text);
            }
            include(included_name(record), file + ":" + std::to_string(lines));
            deck.text += '\n' + origin_mark(file, lines);
        }
        open_files_.pop_back();
    }

private:
    void note_section(const std::string& line) {
        if (line == "PROPS" || line == "SUMMARY" || line == "SCHEDULE" || line == "END") {
            may_hold_rock_ = false;
        } else if (line == "REGIONS" || line == "SOLUTION") {
            may_hold_rock_ = true;
        }
    }

    void include(const std::string& name, const std::string& place) {
        const std::filesystem::path file = (folder_ / name).lexically_normal();
        if (std::error_code absent; !std::filesystem::is_regular_file(file, absent)) {
            throw InputError(place, "INCLUDE names '" + file.string() + "', and there is no such file",
                             "Copy it along with this one. Its path counts from the file that the case "
                             "names, and its letter case matters.");
        }
        if (std::ranges::count(open_files_, file) > 0) {
            throw InputError(place, "'" + file.string() + "' includes itself", "Remove this INCLUDE.");
        }
        deck.included.push_back(file);
        add(read_text(file, place), file);
    }

    std::filesystem::path folder_;
    std::vector<std::filesystem::path> open_files_;
    bool may_hold_rock_ = true;
};

}  // namespace

WholeDeck with_includes(std::string text, const std::string& file) {
    if (text.find("NCLUDE") == std::string::npos && text.find("nclude") == std::string::npos) {
        return {std::move(text), {}};
    }
    DeckJoiner joiner(file);
    joiner.add(text, file);
    return std::move(joiner.deck);
}

}  // namespace seamflow
