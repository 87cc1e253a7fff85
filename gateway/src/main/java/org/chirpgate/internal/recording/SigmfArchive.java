package org.chirpgate.internal.recording;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.text.SavedText;

/** The recordings in a SigMF archive, read in place. */
final class SigmfArchive {
    private static final int MAX_ENTRIES = 1000;

    private final Input archive;
    private final Map<String, String> documents = new LinkedHashMap<>();
    private final Map<String, Input> members = new HashMap<>();
    private List<String> damage = List.of();

    private SigmfArchive(Input archive) {
        this.archive = archive;
    }

    static boolean begins(String head) {
        return head.startsWith("ustar", 257);
    }

    static List<Recording> open(Path path, Input input, Hints flags) throws IOException {
        if (input.pipe()) {
            throw new IOException("an archive cannot come through a pipe; save it as a file");
        }
        SigmfArchive archive = new SigmfArchive(input);
        archive.list();
        List<Recording> recordings = new ArrayList<>();
        for (Map.Entry<String, String> document : archive.documents.entrySet()) {
            String name = document.getKey();
            int folderEnd = name.lastIndexOf('/') + 1;
            SigmfMeta meta = SigmfMeta.parse(document.getValue());
            String dataName = name.substring(0, folderEnd) + Sigmf.dataName(meta, name.substring(folderEnd));
            Input data = archive.members.get(dataName);
            if (data == null) {
                throw new IOException("the archive lacks " + Printable.quote(dataName) + "; pack both files");
            }
            recordings.add(Sigmf.describe(path + ":" + name, List.of(path), meta, data, flags, archive.damage));
        }
        if (recordings.isEmpty()) {
            throw new IOException("the archive holds no .sigmf-meta file; unpack it and name the recording");
        }
        return recordings;
    }

    private void list() throws IOException {
        int room = SigmfMeta.MAX_BYTES;
        try (Tar tar = new Tar(archive.peek())) {
            for (int index = 0; ; index++) {
                TarArchiveEntry entry;
                try {
                    entry = tar.advance();
                } catch (IOException e) {
                    if (documents.isEmpty()) {
                        throw new IOException("the archive breaks off before its metadata: " + e.getMessage(), e);
                    }
                    damage = List.of("the archive is damaged or cut short, so recordings may be missing");
                    return;
                }
                if (entry == null) {
                    return;
                }
                if (index == MAX_ENTRIES) {
                    throw new IOException("the archive has over " + MAX_ENTRIES + " entries; unpack it");
                }
                // macOS adds a "._" file of attributes beside each file.
                if (entry.getName().endsWith(SigmfMeta.META) && !("/" + entry.getName()).contains("/._")) {
                    String text = SavedText.read(tar, room);
                    room -= text.length();
                    documents.put(entry.getName(), text);
                } else if (entry.isFile() && !entry.isSparse()) {
                    int position = index;
                    members.put(entry.getName(), new Input(whole -> member(position), entry.getSize(), false, null));
                }
            }
        }
    }

    private InputStream member(int index) throws IOException {
        Tar tar = new Tar(archive.peek());
        for (int i = 0; i <= index; i++) {
            tar.advance();
        }
        return tar;
    }
}
