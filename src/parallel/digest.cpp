#include "parallel/digest.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include "parallel/runtime.hpp"

namespace mnm {

Digest digest(ByteView bytes) {
    const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
    return {hash.high64, hash.low64};
}

std::string checksum(ByteView bytes) {
    const Digest hash = digest(bytes);
    return fmt::format("{:016x}{:016x}", hash[0], hash[1]);
}

}  // namespace mnm
