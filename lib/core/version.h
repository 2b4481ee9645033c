#ifndef SIM_CORE_VERSION_H
#define SIM_CORE_VERSION_H

#define SIM_RELEASE "0.2.0"

#endif
