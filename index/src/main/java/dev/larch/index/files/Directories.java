package dev.larch.index.files;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.store.NoLockFactory;

/** Opens folders of Lucene's files. The node's data folder is locked as a whole, so none of them needs a lock file. */
public final class Directories {
    private Directories() {}

    /** Creates the folder if need be. Files are mapped into memory, which only the machine's own file system can do. */
    public static FSDirectory open(Path folder) throws IOException {
        return folder.getFileSystem() == FileSystems.getDefault()
                ? FSDirectory.open(folder, NoLockFactory.INSTANCE)
                : new NIOFSDirectory(folder, NoLockFactory.INSTANCE);
    }
}
