#include "seamflow/base/errors.hpp"

namespace seamflow {

Failure describe_failure(const std::exception& error) {
    if (const auto* known = dynamic_cast<const Error*>(&error)) {
        return {known->status(), error.what()};
    }
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
        return {ExitStatus::bad_input,
                "the case needs more memory than there is\n  Use fewer cells, or more machines."};
    }
    return {ExitStatus::internal_error,
            std::string(error.what()) + "\n  This is a fault in Seamflow. Please report it, with the case."};
}

}  // namespace seamflow
