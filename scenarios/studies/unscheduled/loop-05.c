#include "../../workloads/livermore-05.c"
