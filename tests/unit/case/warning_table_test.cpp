#include "seamflow/case/warning_table.hpp"

#include <fstream>
#include <regex>
#include <set>

#include "support/solve.hpp"

namespace seamflow {
namespace {

std::string all_sources() {
    std::string text;
    for (const char* folder : {"/core", "/apps"}) {
        for (const auto& file :
             std::filesystem::recursive_directory_iterator(SEAMFLOW_SOURCE + std::string(folder))) {
            if (file.path().string().ends_with("pp") && file.path().stem() != "warning_table") {
                std::ifstream stream(file.path());
                text.append(std::istreambuf_iterator<char>(stream), {});
            }
        }
    }
    return text;
}

TEST(WarningTable, HasJustTheNamesThatTheCodeUses) {
    const std::string text = all_sources();
    const std::vector<std::string> names = warning_names();
    const std::regex call(R"~(warn\(\s*"(\w+)",)~");
    int calls = 0;
    for (std::sregex_iterator match(text.begin(), text.end(), call); match != std::sregex_iterator();
         ++match, ++calls) {
        EXPECT_THAT(names, Contains((*match)[1]));
    }
    EXPECT_GT(calls, 50);
    for (const std::string& name : names) {
        EXPECT_NE(text.find('"' + name + '"'), std::string::npos) << name;
    }
    EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
}

}  // namespace
}  // namespace seamflow
