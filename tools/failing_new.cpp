// An operator new that fails on demand, for check_out_of_memory.py. A search allocates from few places but very often,
// so it is the places that are counted.
#include <execinfo.h>

#include <cstdint>
#include <cstdlib>
#include <mutex>
#include <new>

namespace {

constexpr int CALLERS = 5;  // that tell one place from another
constexpr int MOST_PLACES = 4096;

std::mutex lock;
uint64_t places[MOST_PLACES];
int place_count = 0;
int doomed_place = 0;  // counted from 1; 0 while nothing is to fail

bool is_doomed() {
    std::lock_guard<std::mutex> guard(lock);
    if (place_count >= doomed_place) return false;
    void* callers[CALLERS];
    uint64_t place = 0;
    for (int depth = backtrace(callers, CALLERS); depth--;) place = place * 1000003 + uint64_t(callers[depth]);
    for (int index = 0; index < place_count; index++)
        if (places[index] == place) return false;
    places[place_count++] = place;
    return place_count == doomed_place;
}

void* checked(void* memory) {
    if (!memory) throw std::bad_alloc();
    return memory;
}

}  // namespace

// The first allocation from the `number`th place from now on will fail.
extern "C" void fail_at_place(int number) {
    place_count = 0;
    doomed_place = number < MOST_PLACES ? number : MOST_PLACES;
}

extern "C" int has_failed() { return doomed_place && place_count == doomed_place; }

void* operator new(size_t size) { return checked(is_doomed() ? nullptr : malloc(size)); }

void* operator new(size_t size, std::align_val_t alignment) {
    return checked(is_doomed() ? nullptr : aligned_alloc(size_t(alignment), size));
}
