#include "host.h"

size_t lxh_frame_count(size_t samples)
{
    return samples < LX_WINDOW_SAMPLES ? 0 : (samples - LX_WINDOW_SAMPLES) / LX_HOP_SAMPLES + 1;
}

void lxh_log_mel(const int16_t *samples, size_t count, int16_t *log_mel_q8)
{
    lx_frontend frontend;
    lx_fft_scratch scratch;
    lx_frontend_reset(&frontend);
    for (size_t done = 0; done < count;) {
        done += lx_frontend_take(&frontend, samples + done, count - done);
        if (lx_frontend_full(&frontend)) {
            lx_frontend_analyse(&frontend, &scratch, log_mel_q8);
            lx_frontend_advance(&frontend);
            log_mel_q8 += LX_BANDS;
        }
    }
}

void lxh_cepstra(const int16_t *log_mel_q8, size_t frames, int16_t *cepstra_q7, size_t count)
{
    for (size_t frame = 0; frame < frames; frame++) {
        lx_cepstra(log_mel_q8 + frame * LX_BANDS, cepstra_q7 + frame * count, count);
    }
}
