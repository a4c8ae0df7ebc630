#include "../../workloads/livermore-02.c"
