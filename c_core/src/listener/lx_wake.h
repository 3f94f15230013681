/* Wake phrases: a search for keywords that runs beside the list's, on the same costs. */
#ifndef LX_WAKE_H
#define LX_WAKE_H

#include "../spotting/lx_keywords.h"

typedef struct {
    uint16_t threshold; /* in thousandths */
    uint16_t window;    /* steps within which an entry must begin */
    uint16_t max_active, beam;
    uint32_t nodes;
} lx_wake_header;

typedef struct {
    const lx_wake_header *header;
    const lx_regression *odds; /* null where the model has none for keywords */
    lx_tree tree;
    lx_reader spellings;
} lx_wake_phrases;

bool lx_wake_load(lx_wake_phrases *phrases, const lx_image *image);
bool lx_wake_valid(const lx_wake_phrases *phrases, const lx_hmm *hmm);

typedef struct {
    lx_wake_phrases phrases;
    lx_viterbi search;
    lx_judge judge;
    lx_hit hit;        /* the latest; the next fields say how it ended */
    int32_t lead;      /* over the phone loop */
    int32_t base_lead; /* the lead at which the list's search last began */
    bool has_hit;      /* at the latest step */
    bool is_in_force;  /* the stream came through lx_listen */
    bool is_awake;
    bool is_unreported;
    uint32_t deadline;  /* on the recogniser's clock */
    uint32_t rested_at; /* the search's step at which the last entry was taken */
} lx_wake_search;

/* The structure's own size depends on that of a pointer; the memory that it asks for must not. */
#define LX_WAKE_BYTES 240

/* `wake` may be a stand-in while the arena only counts. */
void lx_wake_init(lx_wake_search *wake, const lx_wake_phrases *phrases, const lx_hmm *hmm,
                  lx_arena *arena);
void lx_wake_start(lx_wake_search *wake, const lx_recent *recent);

/* An entry was taken, and the next needs a phrase again. */
void lx_wake_rest(lx_wake_search *wake);

/* Call it when the loop and `recent` have taken the step. */
void lx_wake_step(lx_wake_search *wake, const lx_loop *loop, const lx_cost *costs);

#endif
