#include "input/stream/unpack.hpp"

#include <zlib.h>

#include <algorithm>
#include <span>
#include <vector>

#include "base/error.hpp"
#include "input/stream/optional_library.hpp"
#include "input/table/limits.hpp"

#ifdef MNM_BZ2
#include <bzlib.h>
#endif
#ifdef MNM_LZMA
#include <lzma.h>
#endif

namespace mnm::input {
namespace {

enum class Unpacking { going, ended, failed };

struct Gzip {
    z_stream stream{};

    bool start() { return inflateInit2(&stream, MAX_WBITS + 16) == Z_OK; }
    void stop() { inflateEnd(&stream); }
    Unpacking step() {
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_STREAM_END) return Unpacking::ended;
        return status == Z_OK || status == Z_BUF_ERROR ? Unpacking::going : Unpacking::failed;
    }
};

#ifdef MNM_BZ2
constexpr OptionalLibrary bzip2_library{MNM_BZ2, "libbz2-dev", "bzip2 files"};

struct Bzip2 {
    bz_stream stream{};

    bool start() { return MNM_IMPORT(bzip2_library, BZ2_bzDecompressInit)(&stream, 0, 0) == BZ_OK; }
    void stop() { MNM_IMPORT(bzip2_library, BZ2_bzDecompressEnd)(&stream); }
    Unpacking step() {
        const int status = MNM_IMPORT(bzip2_library, BZ2_bzDecompress)(&stream);
        return status == BZ_STREAM_END ? Unpacking::ended : status == BZ_OK ? Unpacking::going : Unpacking::failed;
    }
};
#endif

#ifdef MNM_LZMA
constexpr OptionalLibrary xz_library{MNM_LZMA, "liblzma-dev", "xz files"};

struct Xz {
    lzma_stream stream{};

    bool start() { return MNM_IMPORT(xz_library, lzma_stream_decoder)(&stream, /*memlimit=*/1U << 28, 0) == LZMA_OK; }
    void stop() { MNM_IMPORT(xz_library, lzma_end)(&stream); }
    Unpacking step() {
        const lzma_ret status = MNM_IMPORT(xz_library, lzma_code)(&stream, LZMA_RUN);
        return status == LZMA_STREAM_END ? Unpacking::ended : status == LZMA_OK ? Unpacking::going : Unpacking::failed;
    }
};
#endif

/// The three libraries share the members next_in, avail_in, next_out and avail_out. Streams may follow one another.
template <class Codec>
class UnpackedSource final : public Source {
public:
    explicit UnpackedSource(std::unique_ptr<Source> packed) : packed_(std::move(packed)) {}
    UnpackedSource(const UnpackedSource&) = delete;
    UnpackedSource& operator=(const UnpackedSource&) = delete;
    ~UnpackedSource() override {
        if (within_stream_) codec_.stop();
    }

private:
    std::size_t produce(char* into, std::size_t size) override {
        auto& stream = codec_.stream;
        size = std::min<std::size_t>(size, 1 << 20);
        while (true) {
            if (waiting_.empty()) waiting_ = std::span(buffer_).first(packed_->read(buffer_.data(), buffer_.size()));
            const bool exhausted = waiting_.empty();
            if (!within_stream_) {
                if (exhausted) return 0;
                if (!codec_.start()) throw std::bad_alloc();
                within_stream_ = true;
            }
            stream.next_in = reinterpret_cast<decltype(stream.next_in)>(waiting_.data());
            stream.avail_in = waiting_.size();
            stream.next_out = reinterpret_cast<decltype(stream.next_out)>(into);
            stream.avail_out = size;
            const Unpacking state = codec_.step();
            const std::size_t count = size - stream.avail_out;
            consumed_ += waiting_.size() - stream.avail_in;
            waiting_ = waiting_.last(stream.avail_in);
            if (state == Unpacking::ended) {
                codec_.stop();
                within_stream_ = false;
            } else if (state == Unpacking::failed || (exhausted && count == 0)) {
                throw InputError("its compressed content is damaged or cut short. Copy or save the file again.");
            }
            check_unpacked_size(produced_ += count, consumed_);
            if (count > 0) return count;
        }
    }

    std::unique_ptr<Source> packed_;
    Codec codec_;
    bool within_stream_ = false;
    std::vector<char> buffer_ = std::vector<char>(1 << 16);
    std::span<char> waiting_;
    std::size_t consumed_ = 0;
    std::size_t produced_ = 0;
};

}  // namespace

std::string unpack_source(std::unique_ptr<Source>& source) {
    const std::string_view head = source->peek(10);
    if (head.starts_with("\x1f\x8b")) {
        source = std::make_unique<UnpackedSource<Gzip>>(std::move(source));
        return "gzip";
    }
    if (head.starts_with("BZh") && head.ends_with("1AY&SY")) {
#ifdef MNM_BZ2
        source = std::make_unique<UnpackedSource<Bzip2>>(std::move(source));
        return "bzip2";
#else
        refuse_unbuilt("bzip2 files", "libbz2-dev");
#endif
    }
    if (head.starts_with("\3757zXZ")) {
#ifdef MNM_LZMA
        source = std::make_unique<UnpackedSource<Xz>>(std::move(source));
        return "xz";
#else
        refuse_unbuilt("xz files", "liblzma-dev");
#endif
    }
    return "";
}

}  // namespace mnm::input
