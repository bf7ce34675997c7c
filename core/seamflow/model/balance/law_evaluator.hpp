#pragma once

#include <optional>
#include <string>
#include <vector>

#include "seamflow/coupling/dependents.hpp"
#include "seamflow/model/balance/state_table.hpp"
#include "seamflow/model/domain/domain.hpp"

namespace seamflow {

/// A law that has left its range.
struct Breach {
    std::string place;
    std::string cause;
    std::string remedy;
};

/// Evaluates the case's laws for one system, with their derivatives. Each result is an *intermediate*: it
/// gets an index of its own beyond the unknowns, so a formula can use it like one of them.
class LawEvaluator {
public:
    LawEvaluator(StateTable& table, const Domain& domain) : table_(table), domain_(domain) {}

    /// Forgets all intermediates. `unknowns` is their first index.
    void start(Index unknowns, double time);

    /// The values of one of this system's variables; null if no law reads them.
    std::vector<Variable>* column(int variable);

    /// It has a derivative only if it is this system's.
    Variable read(int variable, Index site) const;

    /// With the state at `site`. A value out of range is noted, and replaced by 1.
    Variable evaluate(const Law& law, Index site) { return evaluate(law, site, domain_.position(site)); }
    Variable evaluate(const Law& law, Index site, const Vec3& point);

    /// Of the law of the state that was evaluated last.
    double slope(int variable) const { return gradient_[variable]; }

    template <Differentiable Term>
    Variable define(const Term& term) {
        return define_sum([&](Dependents& sum) { sum.add(term); });
    }

    /// `add_terms(sum)` adds to the open item of `sum`.
    template <class AddTerms>
    Variable define_sum(const AddTerms& add_terms) {
        add_terms(intermediates_);
        intermediates_.end_item();
        return {intermediates_[intermediates_.size() - 1].value, first_index_ + intermediates_.size() - 1};
    }

    const Dependents& intermediates() const { return intermediates_; }

    /// The same, each with one derivative by each unknown and none by another intermediate. A drying soil's
    /// laws are nested so deeply that a row would meet each unknown nine times.
    const Dependents& resolved_intermediates();

    /// The first since the start, at a site of this rank.
    const std::optional<Breach>& breach() const { return breach_; }
    void note(Index site, Breach breach);

private:
    StateTable& table_;
    const Domain& domain_;
    Index first_index_ = 0;
    Dependents intermediates_;
    Dependents resolved_;
    std::vector<double> variables_;
    std::vector<double> gradient_;
    std::optional<Breach> breach_;
};

}  // namespace seamflow
