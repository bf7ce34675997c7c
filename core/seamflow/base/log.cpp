#include "seamflow/base/log.hpp"

#include <algorithm>
#include <ostream>

namespace seamflow {

std::string warning_name(const std::string& warning) {
    const std::size_t start = warning.rfind(" [");
    return start == std::string::npos || !warning.ends_with(']')
               ? ""
               : warning.substr(start + 2, warning.size() - start - 3);
}

void Log::warn(const std::string& name, const std::string& text) {
    pass_on(text + " [" + name + "]");
}

void Log::pass_on(const std::string& warning) {
    if (std::ranges::count(warnings_, warning) == 0 &&
        std::ranges::count(ignored_, warning_name(warning)) == 0) {
        warnings_.push_back(warning);
        show(Level::warnings, "warning: " + warning);
    }
}

void Log::inform(const std::string& message) {
    show(Level::normal, message);
}

void Log::detail(const std::string& message) {
    show(Level::verbose, message);
}

void Log::progress(const std::string& message) {
    const bool due = Clock::now() - last_shown_ > std::chrono::seconds(2);
    show(due ? Level::normal : Level::verbose, message);
}

void Log::show(Level needed, const std::string& message) {
    if (level_ >= needed) {
        *stream_ << message + '\n' << std::flush;
        last_shown_ = Clock::now();
    }
}

}  // namespace seamflow
