#include "seamflow/solver/trilinos/incomplete_lu.hpp"

#include <numeric>

#include "seamflow/solver/trilinos/tpetra_types.hpp"
// Ifpack2's header compiles only after Tpetra's.
#include <Ifpack2_RILUK.hpp>

namespace seamflow {
namespace {

/// Ifpack2's RILUK, set up from whole arrays. Its own set-up goes through Tpetra row by row, and its own
/// schedule for "KSPILUK" needs a work array of a level's width times the rows.
class Riluk final : public Ifpack2::RILUK<Tpetra::RowMatrix<double>> {
public:
    explicit Riluk(const Matrix& matrix) : RILUK(matrix.storage().matrix.getConst()) {
        A_local_ = A_;
        split_pattern(matrix.entries());
        schedule_in_order(matrix.entries().rows());
        isKokkosKernelsSpiluk_ = isAllocated_ = isInitialized_ = true;
    }

private:
    using Local = TpetraMatrix::local_matrix_device_type;

    using Offsets = Local::row_map_type::non_const_type;

    /// Both factors get a place for the diagonal.
    void split_pattern(const SparseRows& matrix) {
        const auto unset = Kokkos::ViewAllocateWithoutInitializing("factor");
        const Offsets lower_offsets("factor", matrix.rows() + 1);
        const Offsets upper_offsets("factor", matrix.rows() + 1);
        const Local::index_type lower(unset, matrix.columns.size());
        const Local::index_type upper(unset, matrix.columns.size());
        Index* in_lower = lower.data();
        Index* in_upper = upper.data();
        const Index* column = matrix.columns.data();
        for (Index row = 0; row < matrix.rows(); ++row) {
            while ((*in_lower++ = *column) != row) {
                ++column;
            }
            while (column != matrix.columns.data() + matrix.end(row)) {
                *in_upper++ = *column++;
            }
            lower_offsets[row + 1] = in_lower - lower.data();
            upper_offsets[row + 1] = in_upper - upper.data();
        }
        L_ = factor_with(lower, lower_offsets);
        U_ = factor_with(upper, upper_offsets);
    }

    Teuchos::RCP<TpetraMatrix> factor_with(const Local::index_type& columns, const Offsets& offsets) const {
        const std::size_t size = offsets[offsets.size() - 1];
        const Local::staticcrsgraph_type pattern(Kokkos::subview(columns, std::pair(std::size_t{0}, size)),
                                                 offsets);
        const auto map = A_->getRowMap();
        const auto factor = Teuchos::rcp(
            new TpetraMatrix(Teuchos::rcp(new Tpetra::CrsGraph<>(pattern, map, map, map, map)),
                             Local::values_type(Kokkos::ViewAllocateWithoutInitializing("factor"), size)));
        factor->fillComplete();
        return factor;
    }

    /// The serial back end takes the rows of a level in their order, so a few can share the cost of a launch.
    void schedule_in_order(Index rows) {
        constexpr Index width = std::is_same_v<execution_space, Kokkos::Serial> ? 4 : 1;
        KernelHandle_ = Teuchos::rcp(new kk_handle_type());
        KernelHandle_->create_spiluk_handle(KokkosSparse::Experimental::SPILUKAlgorithm::SEQLVLSCHD_RP, rows,
                                            L_->getNodeNumEntries(), U_->getNodeNumEntries());
        auto& schedule = *KernelHandle_->get_spiluk_handle();
        const Index levels = (rows + width - 1) / width;
        Index* starts = schedule.get_level_ptr().data();
        for (Index level = 0; level <= levels; ++level) {
            starts[level] = std::min(level * width, rows);
        }
        std::iota(schedule.get_level_idx().data(), schedule.get_level_idx().data() + rows, 0);
        schedule.set_num_levels(levels);
        schedule.set_level_maxrows(width);
        schedule.set_symbolic_complete();
    }
};

}  // namespace

SparseRows factored_incompletely(SparseRows rows) {
    const auto layout = Layout::on_this_rank(rows.rows());
    Matrix matrix(std::move(rows), layout);
    Riluk riluk(matrix);
    riluk.compute();
    const double* lower = riluk.getL().getLocalMatrixHost().values.data();
    const double* upper = riluk.getU().getLocalMatrixHost().values.data();
    SparseRows& result = matrix.entries();
    for (Index row = 0; row < result.rows(); ++row, ++lower) {
        for (std::size_t entry = result.begin(row); entry < result.end(row); ++entry) {
            result.values[entry] = result.columns[entry] < row ? *lower++ : *upper++;
        }
    }
    return std::move(result);
}

}  // namespace seamflow
