// An allocator for large arrays that are read at random. On ordinary pages, most such reads also miss the TLB.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace cyblast {

template <class T>
struct HugePages {
    using value_type = T;
    static constexpr size_t PAGE = size_t{1} << 21;

    static bool is_large(size_t count) { return count * sizeof(T) >= PAGE / 2; }

    T* allocate(size_t count) {
        if (!is_large(count)) return static_cast<T*>(::operator new(count * sizeof(T)));
        const size_t size = (count * sizeof(T) + PAGE - 1) / PAGE * PAGE;
        void* memory;  // older versions of macOS have no aligned operator new
        if (posix_memalign(&memory, PAGE, size)) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
        madvise(memory, size, MADV_HUGEPAGE);  // only a hint, so failure does not matter
#endif
        return static_cast<T*>(memory);
    }

    void deallocate(T* memory, size_t count) { is_large(count) ? std::free(memory) : ::operator delete(memory); }

    bool operator==(const HugePages&) const { return true; }
    bool operator!=(const HugePages&) const { return false; }
};

}  // namespace cyblast
