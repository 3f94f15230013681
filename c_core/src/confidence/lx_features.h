/* What confidence may be computed from. A model names those that it uses by these numbers, so new
 * ones go at the end.
 *
 * Each is a Q8 number between -128 and 128. "Compressed" is log2(1 + nats), since the first few
 * nats say the most. Levels are in octaves of energy, which are 3 dB. The "path" is the winner's.
 */
#ifndef LX_FEATURES_H
#define LX_FEATURES_H

typedef enum {
    /* Of an entry or a sentence. Hits of keywords have DOUBT, and EARLIER to CHATTER, too. */
    LX_FEATURE_MISFIT,          /* the path's cost above the phone loop's, in nats a step */
    LX_FEATURE_MARGIN,          /* to the nearest other entry or meaning, compressed */
    LX_FEATURE_EVIDENCE,        /* silence's cost above the phone loop's, compressed */
    LX_FEATURE_LOOP_COST,       /* in nats a step: high where no string of phones fits */
    LX_FEATURE_SPEECH_STEPS,    /* log2 */
    LX_FEATURE_FAINTNESS,       /* how far the evidence falls short of 4 nats a step */
    LX_FEATURE_DOUBT,           /* the misfit of the path's worst stretch, compressed */
    LX_FEATURE_UNFINISHED,      /* the path's cost above an unfinished entry's, compressed */
    LX_FEATURE_EARLIER,         /* evidence of the same voice in the 0.8 s before, compressed */
    LX_FEATURE_LOUDER,          /* the path's level above any speech in the seconds before */
    LX_FEATURE_CONTRAST,        /* its level above the background */
    LX_FEATURE_FALL,            /* its level above what comes next */
    LX_FEATURE_CHATTER,         /* steps of speech in the seconds before, compressed */
    LX_FEATURE_SPAN,            /* log2 of the path's steps */
    LX_FEATURE_ENTRIES,         /* log2 of how many are enabled */
    LX_FEATURE_MENU_SHARE,      /* log2 of the share of the list that is enabled */
    LX_FEATURE_WORDS,           /* log2 of the path's words */
    LX_FEATURE_PACE,            /* log2 of its steps for each phone */
    LX_FEATURE_STEADY,          /* four times the share of its steps that were a steady sound */
    LX_FEATURE_EVIDENCE_BEFORE, /* in the 0.2 s before the path, compressed */
    LX_FEATURE_LEVEL_BEFORE,    /* how far that time lies below the path's peak */
    LX_FEATURE_EVIDENCE_AFTER,  /* since the path ended, compressed */
    LX_FEATURE_LEVEL_AFTER,     /* how far that time lies below the path's peak */
    LX_FEATURE_FIRST_LEVEL,     /* how far the path's first 0.2 s lie below its peak */
    LX_FEATURE_LAST_LEVEL,      /* how far its last 0.2 s do */
    LX_FEATURE_LAST_EVIDENCE,   /* in that time, compressed */
    LX_FEATURE_SENTENCE,        /* 1 in a grammar */
    LX_FEATURE_LONGEST_STAY,    /* log2 of the most steps that the best path held one sound */
    LX_FEATURE_LOUD_MISFIT,     /* the best path's misfit where the voice is loud, in nats a step */

    /* By how much the best string of rival words beats the path, in units of 8 nats. */
    LX_FEATURE_RIVAL_LEAD,    /* over all of the path */
    LX_FEATURE_RIVAL_STRETCH, /* in its worst half second */
    LX_FEATURE_RIVAL_BEFORE,  /* in the half second before it */
    LX_FEATURE_RIVAL_AFTER,   /* since it ended */
    LX_FEATURE_RIVAL_HEAD,    /* round its start */
    LX_FEATURE_RIVAL_TAIL,    /* round its end */

    /* Of a hit in running speech. */
    LX_FEATURE_LEAD,           /* over the phone loop, in units of 4 nats */
    LX_FEATURE_HIT_STEPS,      /* log2 */
    LX_FEATURE_PHONES,         /* log2 */
    LX_FEATURE_LEAD_PER_PHONE, /* in nats */
    LX_FEATURE_CLARITY,        /* evidence, in nats a step */
    LX_FEATURE_AFTER_PAUSE,    /* 1 or 0 */
    LX_FEATURE_BEFORE_PAUSE,   /* 1 or 0 */
    LX_FEATURE_ALONE,          /* 1 between two pauses */
    LX_FEATURE_MURMUR,         /* the phone loop's cost lately, in nats a step */
    LX_FEATURE_BLUR,           /* how far silence has lately cost less than 4 nats a step */
    LX_FEATURE_LINEAR_DOUBT,   /* in units of 4 nats */

    /* Of the word of a wake phrase that was heard least well. All are 0 for a single word. */
    LX_FEATURE_SEVERAL_WORDS,   /* 1 */
    LX_FEATURE_WEAKEST_GAIN,    /* the phrase's lead over itself without that word, in 4 nats */
    LX_FEATURE_WEAKEST_PACE,    /* the word's steps for each phone */
    LX_FEATURE_WEAKEST_CLARITY, /* its evidence, compressed */
    LX_FEATURE_WEAKEST_LEVEL,   /* how far it lies below the phrase's peak */

    LX_FEATURE_LONG_SENTENCE, /* from 0 at seven words of a grammar, to 4 at twelve */

    LX_FEATURES
} lx_feature;

#endif
