#pragma once

#include <chrono>
#include <iosfwd>
#include <string>
#include <vector>

namespace seamflow {

struct Warning {
    std::string name;
    std::string text;
};

/// The name at the end of a warning as a Log keeps it; empty for one that was stored without a name.
std::string warning_name(const std::string& warning);

/// Messages for the person at the terminal. Warnings are also kept, for the summary.
class Log {
public:
    enum class Level { silent, warnings, normal, verbose };

    Log(std::ostream& stream, Level level) : stream_(&stream), level_(level) {}

    /// Something that makes the result doubtful, shown as "text [name]". The same text is shown once.
    /// `name` is in case/warning_table.cpp.
    void warn(const std::string& name, const std::string& text);

    /// A warning as another log has kept it, with its name.
    void pass_on(const std::string& warning);

    /// From now on, warnings of this name are neither shown nor kept.
    void ignore(const std::string& name) { ignored_.push_back(name); }

    void inform(const std::string& message);
    void detail(const std::string& message);

    /// Shown if nothing else was shown lately, so that a long run is seen to move and a short one is quiet.
    void progress(const std::string& message);

    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    using Clock = std::chrono::steady_clock;

    void show(Level needed, const std::string& message);

    std::ostream* stream_;
    Level level_;
    Clock::time_point last_shown_ = Clock::now();
    std::vector<std::string> warnings_;
    std::vector<std::string> ignored_;
};

}  // namespace seamflow
