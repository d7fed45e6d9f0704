package dev.larch.index.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;

/** A shard's directory, which takes in the files of a neighbouring index by hard links where it can, and not by copies. */
public final class LinkingDirectory extends FilterDirectory {
    private final Path folder;

    public LinkingDirectory(FSDirectory directory) {
        super(directory);
        this.folder = directory.getDirectory();
    }

    @Override
    public void copyFrom(Directory from, String source, String destination, IOContext context) throws IOException {
        if (!(unwrap(from) instanceof FSDirectory neighbour)
                || !link(neighbour.getDirectory().resolve(source), destination)) {
            super.copyFrom(from, source, destination, context);
        }
    }

    private boolean link(Path source, String destination) {
        try {
            Files.createLink(folder.resolve(destination), source);
            return true;
        } catch (IOException | UnsupportedOperationException _) {
            return false;
        }
    }
}
