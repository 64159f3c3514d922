// Kernels keep large windows on the stack, and write them before they read them.
[module: SkipLocalsInit]
