package org.chirpgate.internal.recording;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Keeps the start of a stream, so that headers and signals can be looked for before it is decoded, and after. */
final class Pipe implements Input.Opener {
    static final int KEPT_BYTES = 32 << 20;
    private static final int PAGE_BYTES = 1 << 18;

    private final InputStream source;
    private final List<byte[]> pages = new ArrayList<>();
    private int kept;
    private boolean ended;

    Pipe(InputStream source) {
        this.source = source;
    }

    @Override
    public InputStream open(boolean whole) {
        return new Reading(whole);
    }

    private void keepMore() throws IOException {
        if (kept == pages.size() * PAGE_BYTES) {
            pages.add(new byte[PAGE_BYTES]);
        }
        int count = source.read(pages.getLast(), kept % PAGE_BYTES, PAGE_BYTES - kept % PAGE_BYTES);
        ended = count < 0;
        kept += Math.max(0, count);
    }

    private final class Reading extends InputStream {
        private final boolean whole;
        private int position;

        Reading(boolean whole) {
            this.whole = whole;
        }

        @Override
        public int read(byte[] to, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            if (position == KEPT_BYTES) {
                return whole ? source.read(to, offset, length) : -1;
            }
            if (position == kept && !ended) {
                keepMore();
            }
            if (position == kept) {
                return -1;
            }
            int count = Math.min(length, Math.min(kept - position, PAGE_BYTES - position % PAGE_BYTES));
            System.arraycopy(pages.get(position / PAGE_BYTES), position % PAGE_BYTES, to, offset, count);
            position += count;
            return count;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int available() throws IOException {
            return position < kept ? kept - position : source.available();
        }
    }
}
