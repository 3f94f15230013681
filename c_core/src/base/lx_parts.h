/* The parts that a build may leave out: see docs/c-api.md.
 *
 * These are tested with `if` and not `#if`, so every build compiles all of the code. The compiler
 * drops the calls, and the linker what is then unused. */
#ifndef LX_PARTS_H
#define LX_PARTS_H

#if defined(LX_NO_NEURAL) && defined(LX_NO_VQ)
#error "Lessico needs a scorer: define LX_NO_NEURAL or LX_NO_VQ, but not both"
#endif

#ifdef LX_NO_NEURAL
#define LX_HAS_NEURAL 0
#else
#define LX_HAS_NEURAL 1
#endif

#ifdef LX_NO_VQ
#define LX_HAS_VQ 0
#else
#define LX_HAS_VQ 1
#endif

#ifdef LX_NO_SECOND_PASS
#define LX_HAS_SECOND_PASS 0
#else
#define LX_HAS_SECOND_PASS 1
#endif

/* Sentences, wake phrases and added entries. */
#ifdef LX_LISTS_ONLY
#define LX_HAS_MORE_THAN_LISTS 0
#else
#define LX_HAS_MORE_THAN_LISTS 1
#endif

#define LX_LEAVES_OUT_ANY                                                                          \
    (!LX_HAS_NEURAL || !LX_HAS_VQ || !LX_HAS_SECOND_PASS || !LX_HAS_MORE_THAN_LISTS)

#endif
