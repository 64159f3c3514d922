/* The C interface of EdgeDenoise. Link with -ledgedenoise. MIT licence. */
#ifndef EDGEDENOISE_H
#define EDGEDENOISE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A function that returns int gives one of these. After a failure, edgedenoise_last_error() names the cause. */
enum {
    EDGEDENOISE_OK = 0,
    EDGEDENOISE_INVALID = -1, /* an argument is wrong, and no frame was changed */
    EDGEDENOISE_NO_MEMORY = -2,
    EDGEDENOISE_INTERNAL = -3
};

enum { EDGEDENOISE_MAX_PLANES = 4 };

/* A filter and its state for one stream. Use each from one thread at a time, in the process that made it. */
typedef struct edgedenoise edgedenoise;

typedef struct edgedenoise_layout {
    int width, height;  /* in pixels */
    const char *format; /* ffmpeg's or libcamera's name: "gray", "yuv420p", "rgb24", "SBGGR10_CSI2P", ... */
    int stride;         /* bytes from one row of the first plane to the next, or 0 for no padding */
    int bits;           /* the bits in use, where they are fewer than the format's, or 0 */
} edgedenoise_layout;

/* Where a plane lies in a frame that is one block of memory in the layout. */
typedef struct edgedenoise_plane {
    int64_t offset;
    int stride, row_bytes, rows;
} edgedenoise_plane;

enum {
    EDGEDENOISE_NO_IMPULSES = 0,
    EDGEDENOISE_SALT_AND_PEPPER = 1,
    EDGEDENOISE_RANDOM_VALUED = 2,
    EDGEDENOISE_BIT_ERRORS = 3
};

typedef struct edgedenoise_noise {
    double sigma;           /* the grain's standard deviation, on a scale where white is 255 */
    double impulse_density; /* the share of samples that are impulses, from 0 to 1 */
    int impulse_kind;
} edgedenoise_noise;

/* Makes a denoiser, with all the memory that filtering needs. The filter is UTF-8 text as `edgedenoise denoise -f` takes it,
 * such as "auto" or "video:strength=1.2". The threads, from 1 to 64, include the caller's and never change the result.
 * On failure *denoiser is NULL. */
int edgedenoise_create(const edgedenoise_layout *layout, const char *filter, int threads, edgedenoise **denoiser);

/* Describes the layout's planes, and gives their number in *count. */
int edgedenoise_planes(const edgedenoise *denoiser, edgedenoise_plane planes[EDGEDENOISE_MAX_PLANES], int *count);

/* Filters the next frame, and allocates nothing. Each array has an entry for each plane. Strides are in bytes, at least a row
 * long, and need not be the layout's. To filter in place, give the same pointers and strides twice. Otherwise the source and
 * the destination must not overlap. Row padding is neither read nor written. */
int edgedenoise_process(edgedenoise *denoiser, const uint8_t *const source[], const int source_strides[],
                        uint8_t *const destination[], const int destination_strides[]);

/* Forgets the earlier frames. Call it between unrelated pictures. */
int edgedenoise_reset(edgedenoise *denoiser);

/* Measures the noise of one frame without affecting the filter. It allocates on first use, and later nothing. */
int edgedenoise_measure(edgedenoise *denoiser, const uint8_t *const source[], const int source_strides[],
                        edgedenoise_noise *noise);

/* Stops the denoiser's threads and frees its memory. NULL is allowed. */
void edgedenoise_destroy(edgedenoise *denoiser);

/* The release, as "MAJOR.MINOR.PATCH". */
const char *edgedenoise_version(void);

/* The cause of this thread's last failure in UTF-8, or "". It is valid until the thread next fails or ends. */
const char *edgedenoise_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
