/* Filters headerless frames in place, from standard input to standard output:
 *
 *   cc denoise_pipe.c -ledgedenoise -o denoise_pipe
 *   ./denoise_pipe 1296 972 yuv420p 1344 video <noisy.yuv >clean.yuv
 */
#include <edgedenoise.h>
#include <stdio.h>
#include <stdlib.h>

static int fail(const char *cause)
{
    fprintf(stderr, "denoise_pipe: %s\n", cause);
    return 1;
}

int main(int argc, char **argv)
{
    if (argc != 6)
        return fail("Give WIDTH HEIGHT FORMAT STRIDE FILTER.");

    edgedenoise_layout layout = {.width = atoi(argv[1]), .height = atoi(argv[2]), .format = argv[3], .stride = atoi(argv[4])};
    edgedenoise *denoiser;
    edgedenoise_plane planes[EDGEDENOISE_MAX_PLANES];
    int count;
    if (edgedenoise_create(&layout, argv[5], 2, &denoiser) || edgedenoise_planes(denoiser, planes, &count))
        return fail(edgedenoise_last_error());

    const edgedenoise_plane *last = &planes[count - 1];
    size_t size = (size_t)last->offset + (size_t)last->stride * (size_t)last->rows, got;
    uint8_t *frame = malloc(size), *starts[EDGEDENOISE_MAX_PLANES];
    if (!frame)
        return fail("Out of memory.");

    int strides[EDGEDENOISE_MAX_PLANES];
    for (int i = 0; i < count; i++) {
        starts[i] = frame + planes[i].offset;
        strides[i] = planes[i].stride;
    }

    const uint8_t *const *source = (const uint8_t *const *)starts;
    for (long n = 0; (got = fread(frame, 1, size, stdin)) == size; n++) {
        edgedenoise_noise noise;
        if (n == 0 && edgedenoise_measure(denoiser, source, strides, &noise) == EDGEDENOISE_OK)
            fprintf(stderr, "EdgeDenoise %s reads noise of sigma %.1f.\n", edgedenoise_version(), noise.sigma);
        if (edgedenoise_process(denoiser, source, strides, starts, strides))
            return fail(edgedenoise_last_error());
        if (fwrite(frame, 1, size, stdout) != size || fflush(stdout))
            return fail("Cannot write the frame.");
    }

    edgedenoise_destroy(denoiser);
    free(frame);
    return got == 0 ? 0 : fail("The input ends in the middle of a frame.");
}
