#include "seamflow/parallel/communicator.hpp"

#include <numeric>

#include <mpi.h>

#include "seamflow/base/index.hpp"

namespace seamflow {
namespace {

/// Where each rank's message starts, and last the total length.
std::vector<int> starts_of(const std::vector<int>& lengths) {
    std::vector<int> starts(lengths.size() + 1, 0);
    std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
    return starts;
}

}  // namespace

Communicator::Communicator(int handle) : handle_(handle) {
    MPI_Comm_rank(MPI_Comm_f2c(handle_), &rank_);
    MPI_Comm_size(MPI_Comm_f2c(handle_), &size_);
}

Communicator Communicator::world() {
    return Communicator(MPI_Comm_c2f(MPI_COMM_WORLD));
}

Communicator Communicator::self() {
    return Communicator(MPI_Comm_c2f(MPI_COMM_SELF));
}

int Communicator::ranks_on_this_machine() const {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_Comm_f2c(handle_), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int ranks = 1;
    MPI_Comm_size(machine, &ranks);
    MPI_Comm_free(&machine);
    return ranks;
}

double Communicator::sum(double value) const {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_Comm_f2c(handle_));
    return value;
}

double Communicator::max(double value) const {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_Comm_f2c(handle_));
    return value;
}

void Communicator::sum_each(std::vector<double>& values) const {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_DOUBLE, MPI_SUM, MPI_Comm_f2c(handle_));
}

void Communicator::min_each(std::vector<double>& values) const {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_DOUBLE, MPI_MIN, MPI_Comm_f2c(handle_));
}

void Communicator::barrier() const {
    MPI_Barrier(MPI_Comm_f2c(handle_));
}

Communicator::Bytes Communicator::gather_bytes(const Bytes& bytes) const {
    const int length = count(bytes);
    std::vector<int> lengths(size_);
    MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_Comm_f2c(handle_));
    const std::vector<int> starts = starts_of(lengths);
    Bytes all(starts.back());
    MPI_Allgatherv(bytes.data(), length, MPI_BYTE, all.data(), lengths.data(), starts.data(), MPI_BYTE,
                   MPI_Comm_f2c(handle_));
    return all;
}

Communicator::Bytes Communicator::exchange_bytes(const std::vector<Bytes>& messages) const {
    Bytes sent;
    std::vector<int> sent_lengths;
    for (const Bytes& message : messages) {
        sent.insert(sent.end(), message.begin(), message.end());
        sent_lengths.push_back(count(message));
    }
    std::vector<int> lengths(size_);
    MPI_Alltoall(sent_lengths.data(), 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_Comm_f2c(handle_));
    const std::vector<int> starts = starts_of(lengths);
    Bytes received(starts.back());
    MPI_Alltoallv(sent.data(), sent_lengths.data(), starts_of(sent_lengths).data(), MPI_BYTE, received.data(),
                  lengths.data(), starts.data(), MPI_BYTE, MPI_Comm_f2c(handle_));
    return received;
}

}  // namespace seamflow
