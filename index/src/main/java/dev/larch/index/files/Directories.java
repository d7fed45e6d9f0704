package dev.larch.index.files;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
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

    /**
     * For a folder whose newest commit has been read, before a writer opens it. Lucene deletes a commit and its files
     * without a sync, so a power cut can bring back one that lacks files. A writer reads all commits, and would fail on it.
     */
    public static void deleteOlderCommits(Directory directory) throws IOException {
        String[] names = directory.listAll();
        String newest = SegmentInfos.getLastCommitSegmentsFileName(names);
        for (String name : names) {
            if (name.startsWith(IndexFileNames.SEGMENTS + "_") && !name.equals(newest)) {
                directory.deleteFile(name);
            }
        }
    }
}
