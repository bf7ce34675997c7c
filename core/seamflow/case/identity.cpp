#include "seamflow/case/identity.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "seamflow/base/checksum.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/grdecl_includes.hpp"
#include "seamflow/case/keys.hpp"
#include "seamflow/case/toml_text.hpp"
#include "seamflow/mesh/vtk/vtk_reader.hpp"

namespace seamflow {
namespace {

bool is_left_out(const std::string& key) {
    return std::ranges::count(
               std::initializer_list<const char*>{"format", "title", "parameters", "solver", "warnings",
                                                  "time.end", "time.outputs", "time.checkpoint_interval"},
               key) > 0;
}

class Flattener {
public:
    explicit Flattener(const Node& root) : parameters_(root.find("parameters")) { add_members(root, "", ""); }

    const Identity& identity() const { return identity_; }

private:
    void add_members(const Node& table, const std::string& prefix, const std::string& pattern) {
        for (const Node& member : table.members) {
            if (!is_left_out(prefix + member.name)) {
                add(member, prefix + member.name, find_key(pattern, member.name));
            }
        }
    }

    void add(const Node& node, const std::string& path, const KeyInfo* key) {
        if (node.kind == Node::Kind::table) {
            add_members(node, path + ".", key == nullptr ? "?" : key->pattern);
        } else if (node.kind == Node::Kind::list) {
            for (std::size_t item = 0; item < node.members.size(); ++item) {
                add(node.members[item], fmt::format("{}[{}]", path, item), key);
            }
        } else if (node.kind == Node::Kind::flag) {
            identity_[path] = node.number == 0 ? "false" : "true";
        } else if (node.kind == Node::Kind::number) {
            identity_[path] = fmt::format("{}", node.number);
        } else if (key != nullptr && key->type == ValueType::path) {
            add_file(node, path);
        } else if (key != nullptr && key->pattern.ends_with("scheme") &&
                   lower_case(node.text) == key->fallback) {
            return;  // a flag that names the default changes nothing
        } else {
            identity_[path] =
                key != nullptr && key->type == ValueType::choice ? lower_case(node.text) : node.text;
            add_parameters_in(node.text);
        }
    }

    // A file that the case names but does not use need not exist.
    void add_file(const Node& name, const std::string& path) {
        if (std::error_code absent; std::filesystem::is_regular_file(name.text, absent)) {
            const std::string bytes = read_bytes(name.text, name.origin);
            identity_[path] = fmt::format("a file with the checksum {:08x}", checksum(bytes));
            const bool is_raster = path.ends_with(".file");
            for (const std::filesystem::path& piece :
                 is_raster ? with_includes(decode_text(bytes, name.text), name.text).included
                           : vtk_pieces(bytes, name.text)) {
                identity_[path] += fmt::format(" {:08x}", checksum(read_bytes(piece, name.text)));
            }
        }
    }

    void add_parameters_in(const std::string& expression) {
        const auto is_letter = [](unsigned char letter) {
            return std::isalnum(letter) != 0 || letter == '_';
        };
        for (auto start = expression.begin(); parameters_ != nullptr && start != expression.end();) {
            const auto end = std::find_if_not(start, expression.end(), is_letter);
            const Node* parameter = parameters_->find(std::string(start, end));
            if (parameter != nullptr && !identity_.contains("parameters." + parameter->name)) {
                add(*parameter, "parameters." + parameter->name, nullptr);
            }
            start = std::find_if(end, expression.end(), is_letter);
        }
    }

    const Node* parameters_;
    Identity identity_;
};

}  // namespace

Identity identity_of(const Document& document) {
    return Flattener(document.root).identity();
}

std::string case_checksum(const std::string& text, const Identity& identity) {
    std::string all = sorted_toml(text);
    for (const auto& [key, value] : identity) {
        all += value;
    }
    return fmt::format("{:08x}", checksum(all));
}

}  // namespace seamflow
