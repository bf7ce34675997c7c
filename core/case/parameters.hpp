#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "seamflow/case/document.hpp"

namespace seamflow {

/// The case's [parameters], each worked out from the others.
class Parameters {
public:
    /// `table` is null if the case has none.
    explicit Parameters(const Node* table);

    /// `place` is the setting that asks, for the error if there is no such parameter.
    double value(const std::string& name, const std::string& place);

    const std::map<std::string, double>& values() const { return values_; }

    /// Those that nothing has asked for.
    std::vector<const Node*> unused() const;

private:
    double evaluate(const Node& definition);

    std::map<std::string, const Node*> definitions_;
    std::map<std::string, double> values_;
    std::set<std::string> used_;
    std::vector<std::string> in_progress_;
};

}  // namespace seamflow
