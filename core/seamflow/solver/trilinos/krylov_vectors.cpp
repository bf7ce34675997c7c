#include "seamflow/solver/trilinos/krylov_vectors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "seamflow/base/vectorized.hpp"

namespace seamflow {
namespace {

// A single sum would have to wait for each addition.
SEAMFLOW_VECTORIZED double weighted_product(Index size, const double* weights, const double* x,
                                            const double* y) {
    constexpr Index lanes = 16;
    const auto term = [&](Index row) { return (weights[row] * x[row]) * (weights[row] * y[row]); };
    std::array<double, lanes> sums{};
    const Index whole = size - size % lanes;
    for (Index first = 0; first < whole; first += lanes) {
        for (Index lane = 0; lane < lanes; ++lane) {
            sums[lane] += term(first + lane);
        }
    }
    for (Index row = whole; row < size; ++row) {
        sums[row - whole] += term(row);
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// result = a x + b y
SEAMFLOW_VECTORIZED void combine(Index size, double a, const double* x, double b, const double* y,
                                 double* result) {
    std::transform(x, x + size, y, result,
                   [a, b](double first, double second) { return a * first + b * second; });
}

}  // namespace

KrylovVectors::KrylovVectors(const Layout& layout, const std::vector<double>& weights, int vectors)
    : layout_(&layout), weights_(&weights), vectors_(vectors) {
    std::generate(vectors_.begin(), vectors_.end(), [] { return std::make_shared<Values>(); });
}

double* KrylovVectors::overwritten(int vector) const {
    Values& values = (*this)[vector];
    if (values.use_count() != 1) {
        values = Values(new double[layout_->owned()], [](const double* block) { delete[] block; });
    }
    return values.get();
}

// a x + b y. Either may be this vector: if that gets new memory, the old stays with its other holder.
void KrylovVectors::assign(int vector, double a, const Values& x, double b, const Values& y) const {
    const bool has_x = a != 0 && x;
    if (has_x && b != 0 && y) {
        const double* first = x.get();
        const double* second = y.get();
        combine(layout_->owned(), a, first, b, second, overwritten(vector));
        return;
    }
    const double factor = has_x ? a : b;
    const Values& only = has_x ? x : y;
    if (const double* values = only.get(); factor != 1 && factor != 0 && only) {
        combine(layout_->owned(), factor, values, 0, values, overwritten(vector));
    } else {
        (*this)[vector] = factor == 0 ? nullptr : only;
    }
}

double KrylovVectors::inner_product(const Values& x, const Values& y) const {
    return layout_->communicator().sum(
        x && y ? weighted_product(layout_->owned(), weights_->data(), x.get(), y.get()) : 0);
}

KrylovVectors KrylovVectors::view(const std::vector<int>& chosen) const {
    KrylovVectors result(*layout_, *weights_, 0);
    for (const int vector : chosen) {
        result.vectors_.push_back(vectors_[vector]);
    }
    return result;
}

KrylovVectors* KrylovVectors::CloneCopy() const {
    auto copy = std::make_unique<KrylovVectors>(*layout_, *weights_, GetNumberVecs());
    copy->MvAddMv(1, *this, 0, *this);
    return copy.release();
}

void KrylovVectors::MvTimesMatAddMv(double factor, const MultiVec& basis, const Dense& shares, double kept) {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        for (int other = 0; other < basis.GetNumberVecs(); ++other) {
            assign(own, factor * shares(other, own), of(basis)[other], other == 0 ? kept : 1, (*this)[own]);
        }
    }
}

void KrylovVectors::MvAddMv(double a, const MultiVec& x, double b, const MultiVec& y) {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        assign(own, a, of(x)[own], b, of(y)[own]);
    }
}

void KrylovVectors::MvScale(const std::vector<double>& factors) {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        view({own}).MvScale(factors[own]);
    }
}

void KrylovVectors::MvTransMv(double factor, const MultiVec& basis, Dense& products) const {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        for (int other = 0; other < basis.GetNumberVecs(); ++other) {
            products(other, own) = factor * inner_product(of(basis)[other], (*this)[own]);
        }
    }
}

void KrylovVectors::MvDot(const MultiVec& others, std::vector<double>& products) const {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        products[own] = inner_product(of(others)[own], (*this)[own]);
    }
}

void KrylovVectors::MvNorm(std::vector<double>& norms, Belos::NormType type) const {
    if (type != Belos::TwoNorm) {
        throw std::logic_error("GMRES has only the 2-norm");
    }
    MvDot(*this, norms);
    std::transform(norms.begin(), norms.begin() + GetNumberVecs(), norms.begin(),
                   [](double square) { return std::sqrt(square); });
}

void KrylovVectors::MvInit(double value) {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        std::fill_n(overwritten(own), layout_->owned(), value);
    }
}

}  // namespace seamflow
