// The interface of the dual solver. Tables have 20 x 20 entries, a row for each query letter.
#pragma once

namespace cyblast {

struct DualTask {
    const double* rows;     // the required row sums
    const double* columns;  // the required column sums
    double relative_entropy;
    const double* start_odds;  // exp(u_i + v_j + t G_ij) for some u, v and t > 0; the closer to the answer, the faster
    const double* start_log_odds;
    double* joint;     // out: the target frequencies
    double* log_odds;  // out: ln(joint / (row sum * column sum))
};

}  // namespace cyblast
