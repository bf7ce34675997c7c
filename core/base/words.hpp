// Small things done to words and numbers in input and in messages.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seamflow {

std::string lower_case(std::string_view word);

/// Without blanks, tabs and line ends at either end.
std::string trimmed(std::string_view text);

/// "a, b, c".
std::string join(const std::vector<std::string>& words);

template <class Map>
std::vector<std::string> names_in(const Map& map) {
    std::vector<std::string> names;
    names.reserve(map.size());
    for (const auto& [name, value] : map) {
        names.push_back(name);
    }
    return names;
}

/// A remedy for a word that is not among `choices`: the nearest one if there is a near one, and the list.
std::string suggest(std::string_view word, const std::vector<std::string>& choices);

/// The finite number that the whole of `word` spells, with Fortran's exponent letter D allowed.
std::optional<double> parse_number(std::string_view word);

}  // namespace seamflow
