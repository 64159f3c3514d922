/* What AddressSpace.Prepare does for malloc, but before the runtime starts. Under an address limit, the 64 MiB arena of the
   runtime's first thread would leave no room for the collector's heap, and the program would end without a word. */
int getrlimit(int resource, unsigned long *soft_and_hard);
int mallopt(int option, int value);

enum { ADDRESS_LIMIT = 9, MOST_ARENAS = -8 };

__attribute__((constructor)) static void keep_to_one_arena(void)
{
    unsigned long limits[2];
    if (getrlimit(ADDRESS_LIMIT, limits) == 0 && limits[0] != ~0UL)
        mallopt(MOST_ARENAS, 1);
}
