/* Assertions state what the core's own code guarantees. No image or audio may make one fail: those
 * are checked in earnest, and refused with an error. See docs/c-api.md for turning them on. */
#ifndef LX_ASSERT_H
#define LX_ASSERT_H

#if defined(LX_ASSERT) /* the user's own */
#elif defined(LX_ASSERTIONS)
#include <assert.h>
#define LX_ASSERT(condition) assert(condition)
#else
/* Never evaluated, but still compiled, so that it cannot go stale. */
#define LX_ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
