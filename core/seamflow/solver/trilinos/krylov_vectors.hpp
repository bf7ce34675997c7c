#pragma once

#include <memory>
#include <vector>

#include <BelosMultiVec.hpp>

#include "seamflow/solver/trilinos/layout.hpp"

namespace seamflow {

/// The vectors of Belos's basis. Each takes memory only from its first use, so a long basis costs a short
/// solve nothing; Tpetra's multivector is one block, and its kernels lack vector instructions in a packaged
/// build.
class KrylovVectors final : public Belos::MultiVec<double> {
public:
    KrylovVectors(const Layout& layout, int vectors);

    /// One vector that uses `values` in place.
    KrylovVectors(const Layout& layout, std::vector<double>& values);

    static const KrylovVectors& of(const MultiVec& vectors) {
        return static_cast<const KrylovVectors&>(vectors);
    }

    /// The owned entries.
    double* operator[](int vector) const;

    using Dense = Teuchos::SerialDenseMatrix<int, double>;

    KrylovVectors* Clone(int vectors) const override { return new KrylovVectors(*layout_, vectors); }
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

    using Values = std::shared_ptr<double>;

    const Layout* layout_;
    std::vector<std::shared_ptr<Values>> vectors_;  ///< views share them
};

}  // namespace seamflow
