class FfmpegOutput:
    def __init__(self, output_filename):
        self.output_filename = output_filename
