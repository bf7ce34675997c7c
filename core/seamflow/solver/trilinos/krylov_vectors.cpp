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
SEAMFLOW_VECTORIZED double dot_product(Index size, const double* x, const double* y) {
    constexpr Index lanes = 16;
    std::array<double, lanes> sums{};
    const Index whole = size - size % lanes;
    for (Index first = 0; first < whole; first += lanes) {
        for (Index lane = 0; lane < lanes; ++lane) {
            sums[lane] += x[first + lane] * y[first + lane];
        }
    }
    return std::inner_product(x + whole, x + size, y + whole, std::accumulate(sums.begin(), sums.end(), 0.0));
}

/// result = a x + b y. With b = 0, `y` is not read: it may be new, and hold anything.
SEAMFLOW_VECTORIZED void combine(Index size, double a, const double* x, double b, const double* y,
                                 double* result) {
    if (b == 0) {
        std::transform(x, x + size, result, [a](double first) { return a * first; });
    } else {
        std::transform(x, x + size, y, result,
                       [a, b](double first, double second) { return a * first + b * second; });
    }
}

}  // namespace

KrylovVectors::KrylovVectors(const Layout& layout, int vectors) : layout_(&layout), vectors_(vectors) {
    std::generate(vectors_.begin(), vectors_.end(), [] { return std::make_shared<Values>(); });
}

KrylovVectors::KrylovVectors(const Layout& layout, std::vector<double>& values)
    : layout_(&layout), vectors_{std::make_shared<Values>(Values(), values.data())} {}

double* KrylovVectors::operator[](int vector) const {
    Values& values = *vectors_[vector];
    if (!values) {
        values = Values(new double[layout_->owned()], [](const double* block) { delete[] block; });
    }
    return values.get();
}

KrylovVectors KrylovVectors::view(const std::vector<int>& chosen) const {
    KrylovVectors result(*layout_, 0);
    for (const int vector : chosen) {
        result.vectors_.push_back(vectors_[vector]);
    }
    return result;
}

KrylovVectors* KrylovVectors::CloneCopy() const {
    auto copy = std::make_unique<KrylovVectors>(*layout_, GetNumberVecs());
    copy->MvAddMv(1, *this, 0, *this);
    return copy.release();
}

void KrylovVectors::MvTimesMatAddMv(double factor, const MultiVec& basis, const Dense& shares, double kept) {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        for (int other = 0; other < basis.GetNumberVecs(); ++other) {
            combine(layout_->owned(), factor * shares(other, own), of(basis)[other], other == 0 ? kept : 1,
                    (*this)[own], (*this)[own]);
        }
    }
}

void KrylovVectors::MvAddMv(double a, const MultiVec& x, double b, const MultiVec& y) {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        combine(layout_->owned(), a, of(x)[own], b, of(y)[own], (*this)[own]);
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
            products(other, own) = factor * layout_->communicator().sum(dot_product(
                                                layout_->owned(), of(basis)[other], (*this)[own]));
        }
    }
}

void KrylovVectors::MvDot(const MultiVec& others, std::vector<double>& products) const {
    for (int own = 0; own < GetNumberVecs(); ++own) {
        products[own] =
            layout_->communicator().sum(dot_product(layout_->owned(), of(others)[own], (*this)[own]));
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
        std::fill_n((*this)[own], layout_->owned(), value);
    }
}

}  // namespace seamflow
