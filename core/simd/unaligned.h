// Scalar loads from any address.
#pragma once

namespace cyblast {
namespace {

template <class Value>
VECTOR_INLINE Value load_as(const void* from) {
    Value value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

}  // namespace
}  // namespace cyblast
