// The guesses of the two families in family-via.c.

#ifndef FIREBREAK_MODULUS_FAMILY_VIA_H
#define FIREBREAK_MODULUS_FAMILY_VIA_H

#include "modulus/family.h"

fb_status fb_guess_via(const fb_context* context, const fb_ties* ties,
                       const fb_family* family, fb_guess* guess);

fb_status fb_guess_betweenness(const fb_context* context, const fb_ties* ties,
                               const fb_family* family, fb_guess* guess);

#endif
