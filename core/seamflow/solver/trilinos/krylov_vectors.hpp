#pragma once

#include <memory>
#include <vector>

#include <BelosMultiVec.hpp>

#include "seamflow/solver/trilinos/layout.hpp"

namespace seamflow {

/// The vectors of Belos's basis, with a weighted inner product. Each is zero and takes no memory until it is
/// written, and a copy shares its original's until then. So a long basis costs a short solve nothing;
/// Tpetra's multivector is one block, and its kernels lack vector instructions in a packaged build.
class KrylovVectors final : public Belos::MultiVec<double> {
public:
    /// The owned entries; null for zeros.
    using Values = std::shared_ptr<double>;

    /// The inner product is that of the vectors times `weights`.
    KrylovVectors(const Layout& layout, const std::vector<double>& weights, int vectors);

    static const KrylovVectors& of(const MultiVec& vectors) {
        return static_cast<const KrylovVectors&>(vectors);
    }

    Values& operator[](int vector) const { return *vectors_[vector]; }

    /// Memory that no copy shares, for the caller to fill.
    double* overwritten(int vector) const;

    using Dense = Teuchos::SerialDenseMatrix<int, double>;

    KrylovVectors* Clone(int vectors) const override {
        return new KrylovVectors(*layout_, *weights_, vectors);
    }
    KrylovVectors* CloneCopy() const override;
    KrylovVectors* CloneCopy(const std::vector<int>& chosen) const override {
        return view(chosen).CloneCopy();
    }
    KrylovVectors* CloneViewNonConst(const std::vector<int>& chosen) override {
        return new KrylovVectors(view(chosen));
    }
    const KrylovVectors* CloneView(const std::vector<int>& chosen) const override {
        return new KrylovVectors(view(chosen));
    }
    std::ptrdiff_t GetGlobalLength() const override { return layout_->total(); }
    int GetNumberVecs() const override { return count(vectors_); }
    void MvTimesMatAddMv(double factor, const MultiVec& basis, const Dense& shares, double kept) override;
    void MvAddMv(double a, const MultiVec& x, double b, const MultiVec& y) override;
    void MvScale(double factor) override { MvAddMv(factor, *this, 0, *this); }
    void MvScale(const std::vector<double>& factors) override;
    void MvTransMv(double factor, const MultiVec& basis, Dense& products) const override;
    void MvDot(const MultiVec& others, std::vector<double>& products) const override;
    void MvNorm(std::vector<double>& norms, Belos::NormType type) const override;
    void SetBlock(const MultiVec& source, const std::vector<int>& chosen) override {
        view(chosen).MvAddMv(1, source, 0, source);
    }
    void MvInit(double value) override;

    /// Belos asks for a random vector only after a breakdown, which ends the solve here.
    void MvRandom() override { throw Belos::BelosError("GMRES broke down"); }
    void MvPrint(std::ostream& stream) const override { stream << vectors_.size() << " vectors\n"; }

private:
    KrylovVectors view(const std::vector<int>& chosen) const;
    void assign(int vector, double a, const Values& x, double b, const Values& y) const;
    double inner_product(const Values& x, const Values& y) const;

    const Layout* layout_;
    const std::vector<double>* weights_;
    std::vector<std::shared_ptr<Values>> vectors_;  ///< views share them
};

}  // namespace seamflow
