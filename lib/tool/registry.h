/* Every tool. A program that names one of these links only what that one needs. */
#ifndef SIM_TOOL_REGISTRY_H
#define SIM_TOOL_REGISTRY_H

#include "tool/tool.h"

/* In alphabetical order. */
#define SIM_EACH_TOOL(X) \
    X(clusterfield)      \
    X(clusterkernel)     \
    X(ppcompare)         \
    X(ppconvert)         \
    X(ppcount)           \
    X(ppdensity)         \
    X(ppdist)            \
    X(ppenvelope)        \
    X(ppfit)             \
    X(ppimage)           \
    X(ppinfo)            \
    X(ppmark)            \
    X(ppmerge)           \
    X(ppplot)            \
    X(ppstat)            \
    X(ppwindow)          \
    X(quadratresample)   \
    X(rags)              \
    X(rassoc)            \
    X(rcauchy)           \
    X(rcell)             \
    X(rdgs)              \
    X(rdiffuse)          \
    X(rdigglegratton)    \
    X(rfitted)           \
    X(rgausspoisson)     \
    X(rgrf)              \
    X(rhardcore)         \
    X(rjitter)           \
    X(rlabel)            \
    X(rlattice)          \
    X(rlgcp)             \
    X(rmatclust)         \
    X(rmaterni)          \
    X(rmaternii)         \
    X(rmh)               \
    X(rmhmodel)          \
    X(rmosaicfield)      \
    X(rmosaicset)        \
    X(rmpoint)           \
    X(rmpoispp)          \
    X(rneymanscott)      \
    X(rnoise)            \
    X(rpack)             \
    X(rpenttinen)        \
    X(rpoint)            \
    X(rpoisline)         \
    X(rpoislinetess)     \
    X(rpoispp)           \
    X(rpsncp)            \
    X(rshift)            \
    X(rssi)              \
    X(rstrat)            \
    X(rstrauss)          \
    X(rstrausshard)      \
    X(rtemper)           \
    X(rthin)             \
    X(rthinclumps)       \
    X(rthomas)           \
    X(runifpoint)        \
    X(runround)          \
    X(rvargamma)

#define SIM_DECLARE_TOOL(name) extern const sim_tool sim_##name##_tool;
SIM_EACH_TOOL(SIM_DECLARE_TOOL)

/* They all, and then NULL. This is in an object of its own, as it needs every library. */
extern const sim_tool *const sim_tools[];

#endif
