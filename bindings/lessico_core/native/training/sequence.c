/* The two forward-backward passes of sequence training. */
#include <stdlib.h>

#include "training.h"

#define LEAK       1e-7f /* the chance of going to any one state, so that no path is impossible */
#define NEGLIGIBLE 1e-6f

static void normalise(float *shares, size_t count)
{
    float sums[8] = {0}, sum = 0; /* eight, so that the compiler may use vectors */
    for (size_t i = 0; i < count / 8 * 8; i += 8) {
        for (size_t j = 0; j < 8; j++) {
            sums[j] += shares[i + j];
        }
    }
    for (size_t i = 0; i < 8; i++) {
        sum += sums[i] + (i < count % 8 ? shares[count - 1 - i] : 0);
    }
    const float scale = sum > 1e-37f ? 1 / sum : 0;
    for (size_t i = 0; i < count; i++) {
        shares[i] *= scale;
    }
}

static void occupy_loop(const lxh_state_loop *loop, const float *likelihood, size_t steps,
                        float *occupancy, float *beta, float *later)
{
    const size_t n = loop->states;
    for (size_t step = 0; step < steps; step++) {
        float *alpha = occupancy + step * n;
        for (size_t s = 0; s < n; s++) {
            alpha[s] = LEAK;
        }
        for (size_t s = 0; step > 0 && s < n; s++) {
            const float share = (alpha - n)[s];
            for (int32_t a = loop->first[s]; share > NEGLIGIBLE && a < loop->first[s + 1]; a++) {
                alpha[loop->next[a]] += share * loop->chance[a];
            }
        }
        for (size_t s = 0; s < n; s++) {
            alpha[s] *= likelihood[step * n + s];
            beta[s] = 1;
        }
        normalise(alpha, n);
    }
    for (size_t step = steps - 1; step > 0; step--) {
        float *alpha = occupancy + (step - 1) * n;
        for (size_t s = 0; s < n; s++) {
            later[s] = beta[s] * likelihood[step * n + s];
        }
        normalise(later, n);
        for (size_t s = 0; s < n; s++) {
            float sum = LEAK;
            for (int32_t a = loop->first[s]; alpha[s] > NEGLIGIBLE && a < loop->first[s + 1]; a++) {
                sum += later[loop->next[a]] * loop->chance[a];
            }
            beta[s] = sum;
            alpha[s] *= sum;
        }
        normalise(alpha, n);
    }
}

/* A run is a stretch of one state in the alignment. `alpha` is steps x steps, and all 0. */
static void vacate_runs(const float *likelihood, const int32_t *aligned, size_t steps, size_t n,
                        size_t slack, float *gradient, float *alpha, float *beta, size_t *run)
{
    size_t *state = run + steps, runs = 0;
    for (size_t step = 0; step < steps; step++) {
        runs += step == 0 || aligned[step] != aligned[step - 1];
        run[step] = runs - 1;
        state[runs - 1] = (size_t)aligned[step];
    }
    for (size_t step = 0; step < steps; step++) {
        float *own = alpha + step * steps;
        const size_t last = run[step + slack < steps ? step + slack : steps - 1];
        for (size_t r = run[step > slack ? step - slack : 0]; r <= last; r++) {
            const float before = step ? (own - steps)[r] + (r ? (own - steps)[r - 1] : 0) : 1;
            own[r] = before * likelihood[step * n + state[r]];
        }
        normalise(own, runs);
    }
    for (size_t r = 0; r <= runs; r++) {
        beta[r] = r < runs;
    }
    for (size_t step = steps; step-- > 0;) {
        float *own = alpha + step * steps;
        for (size_t r = 0; r < runs; r++) {
            const float later = beta[r];
            beta[r] = own[r] > 0 ? later * likelihood[step * n + state[r]] : 0;
            own[r] *= later;
        }
        normalise(own, runs);
        normalise(beta, runs);
        for (size_t r = 0; r < runs; r++) {
            gradient[step * n + state[r]] -= own[r];
            beta[r] += beta[r + 1];
        }
    }
}

bool lxh_sequence_gradient(const lxh_state_loop *loop, const float *likelihood,
                           const int32_t *aligned, size_t steps, size_t slack, float *gradient)
{
    const size_t n = loop->states;
    float *floats = calloc(2 * n + steps * steps + steps + 1, sizeof *floats);
    size_t *runs = malloc(2 * steps * sizeof *runs);
    const bool has_memory = floats && runs;
    if (has_memory) {
        float *alpha = floats + 2 * n;
        occupy_loop(loop, likelihood, steps, gradient, floats, floats + n);
        vacate_runs(likelihood, aligned, steps, n, slack, gradient, alpha, alpha + steps * steps,
                    runs);
    }
    free(floats);
    free(runs);
    return has_memory;
}
