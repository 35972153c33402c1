# Cython's libcpp declares `vector.assign(count, value)` and `map[key]` without `except +`, so that running out of
# memory in them would abort the process. These raise MemoryError. For the same reason a container is copied with
# `assign(first, last)`, never with `=`. tools/check_allocations.py finds what slips through.

from libcpp.map cimport map
from libcpp.unordered_map cimport unordered_map


cdef extern from * namespace "cyblast" nogil:
    """
    namespace cyblast {
    template <class Vector, class Value>
    inline void refill(Vector& vector, size_t count, Value value) {
        vector.assign(count, typename std::decay_t<Vector>::value_type(value));
    }
    template <class Key, class Value, class Map>
    inline Value* entry_of(Map& table, Key key) {
        return &table[key];
    }
    }
    """
    void refill[Vector, Value](Vector& vector, size_t count, Value value) except +
    Value* entry_of[Key, Value](map[Key, Value]& table, Key key) except +
    Value* entry_of[Key, Value](unordered_map[Key, Value]& table, Key key) except +
