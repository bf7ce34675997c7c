#include <map>

#include "commands.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

namespace fs = std::filesystem;

/// The files of each example, which share its name: the case, and any mesh or raster.
std::map<std::string, std::vector<fs::path>> installed_examples() {
    std::error_code error;
    const fs::path folder =
        fs::read_symlink("/proc/self/exe", error).parent_path().parent_path() / "share/seamflow/cases";
    std::map<std::string, std::vector<fs::path>> examples;
    for (const fs::directory_entry& file : fs::directory_iterator(folder, error)) {
        if (fs::exists(fs::path(file.path()).replace_extension(".toml"))) {
            examples[file.path().stem().string()].push_back(file.path());
        }
    }
    if (examples.empty()) {
        throw InputError(folder.string(), "the examples are missing", "Install Seamflow again.");
    }
    return examples;
}

}  // namespace

void init_command(const CommandLine& line, std::ostream& out) {
    const auto examples = installed_examples();
    const std::vector<std::string> names = names_in(examples);
    const std::string name = line.example.empty() ? "channel" : lower_case(line.example);
    if (!examples.contains(name)) {
        throw InputError("command line", "there is no example '" + line.example + "'", suggest(name, names));
    }
    const fs::path& folder = line.output.folder;
    std::error_code left_to_writing;
    for (const fs::path& file : examples.at(name)) {
        if (fs::exists(fs::symlink_status(folder / file.filename(), left_to_writing))) {
            throw OutputError((folder / file.filename()).string(), "this file exists, and is left as it is",
                              "Move it away, or choose another folder with --output.");
        }
    }
    fs::create_directories(folder, left_to_writing);
    for (const fs::path& file : examples.at(name)) {
        write_whole_file(folder / file.filename(), read_bytes(file, "init"));
        out << "Wrote " << (folder / file.filename()).string() << '\n';
    }
    out << "Solve it with: seamflow run " << (folder / (name + ".toml")).string()
        << "\nAll examples: " << join(names) << '\n';
}

}  // namespace seamflow
