#include <gtest/gtest.h>

#include "seamflow/parallel/mpi_session.hpp"

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    const seamflow::MpiSession mpi;
    return RUN_ALL_TESTS();
}
