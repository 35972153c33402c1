// The interface of greedy extension in one direction.
#pragma once

#include <cstdint>

namespace cyblast {

// A point that has used i query and j subject letters, with differences that cost d units in all, is worth
// (i + j) * half_reward - d * unit. Scores are doubled if the reward is odd.
struct GreedyCosts {
    int32_t half_reward;
    int32_t unit;
    int32_t mismatch;  // this and the next two in units
    int32_t gap_open;
    int32_t gap_extend;
    bool is_linear;  // BLAST+'s costs of 0 and 0, which have rules of their own
};

struct GreedyTask {
    const uint8_t* query;  // the first letter; the others follow in steps of `direction`, +1 or -1
    const uint8_t* subject;
    int32_t query_length;
    int32_t subject_length;
    int32_t direction;
    GreedyCosts costs;
    int32_t drop;
    int32_t lag;          // the drop is measured from the best value that many units of cost earlier
    int32_t first_slide;  // equal bases at the origin; fewer than either sequence has
    bool traced;
};

struct Slide {  // a run of equal bases
    int32_t query;
    int32_t subject;
    int32_t length;
};

// The differences along a path. A slide follows each, unless it is marked as lying within a gap.
enum Edit : uint8_t { EDIT_MISMATCH, EDIT_QUERY_LETTER, EDIT_SUBJECT_LETTER, EDIT_WITHIN_GAP = 4 };

struct GreedyResult {
    int64_t value;
    int32_t query;  // the end point
    int32_t subject;
    Slide longest;         // if not traced: the first of the longest, on the path or off it
    const uint8_t* edits;  // if traced: from the end point back to the origin
    int32_t edit_count;
};

// As with X-drop alignment, a kernel that runs out of room names the buffer.
enum GreedyStatus { GREEDY_ROWS, GREEDY_BESTS, GREEDY_HISTORY, GREEDY_DONE, GREEDY_TOO_LARGE };

}  // namespace cyblast
