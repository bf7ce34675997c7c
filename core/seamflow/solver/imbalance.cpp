#include "seamflow/solver/imbalance.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

namespace seamflow {

std::string Imbalance::text() const {
    return fmt::format("a relative residual of {:.2g}{}{}", residual, balance.empty() ? "" : ", mostly in ",
                       balance);
}

std::string worst_balance(const System& system, const std::vector<double>& residuals,
                          const std::vector<double>& weights) {
    constexpr std::array names{"the balance of momentum", "the free flow's balance of mass",
                               "the medium's balance of mass", "Forchheimer's law",
                               "the balances of what the flow carries"};
    std::vector<double> squares(names.size(), 0);
    for (Index row = 0; row < system.numbering().owned(); ++row) {
        const UnknownKind kind = std::min(system.numbering().kind(row), UnknownKind::concentration);
        const int balance =
            is_velocity(kind) ? 0 : static_cast<int>(kind) - static_cast<int>(UnknownKind::velocity_z);
        squares[balance] += std::pow(weights[row] * residuals[row], 2);
    }
    system.communicator().sum_each(squares);
    return std::ranges::count_if(squares, [](double square) { return square > 0; }) > 1
               ? names.at(std::ranges::max_element(squares) - squares.begin())
               : "";
}

}  // namespace seamflow
