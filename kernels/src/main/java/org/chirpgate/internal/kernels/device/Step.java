package org.chirpgate.internal.kernels.device;

/** What an FFT is for. A block takes SPECTRUM, or else CHIRP and CONVOLVE; then each channel takes WIDE and NARROW. */
public enum Step {
    SPECTRUM(Launch.BLOCK_COLUMNS, Launch.BLOCK_ROWS),
    CHIRP(Launch.BLOCK_COLUMNS, Launch.BLOCK_ROWS),
    CONVOLVE(Launch.CONVOLUTION_COLUMNS, Launch.CONVOLUTION_ROWS),
    WIDE(Launch.STREAM_COLUMNS, Launch.STREAM_ROWS),
    NARROW(Launch.STREAM_COLUMNS, Launch.STREAM_ROWS);

    /** How much of an FFT a launch does. */
    public enum Pass {
        WHOLE,
        COLUMNS,
        ROWS
    }

    private final Launch columns;
    private final Launch rows;

    Step(Launch columns, Launch rows) {
        this.columns = columns;
        this.rows = rows;
    }

    Launch launch(Pass pass) {
        return pass == Pass.COLUMNS ? columns : rows;
    }
}
