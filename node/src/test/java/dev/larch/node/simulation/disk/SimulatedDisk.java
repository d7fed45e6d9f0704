package dev.larch.node.simulation.disk;

import java.nio.file.FileSystem;
import java.util.random.RandomGenerator;

/** One machine's disk, in memory. It outlives the processes that use it, and a power cut takes what was not synced. */
public final class SimulatedDisk {
    private final StoredFolder root = new StoredFolder();
    private DiskFileSystem mounted;

    /** What the process that uses the disk goes through. Either method may never return, which is a crash. */
    public interface User {
        /** Never waits, and never crashes. */
        User UNHARMED = new User() {
            @Override
            public void beforeOperation() {}

            @Override
            public void awaitSync() {}
        };

        /** Comes before every change and every sync. */
        void beforeOperation();

        /** Takes the time that a sync needs. */
        void awaitSync();
    }

    /** Gives the disk to a new process. The file system of the last one ends. */
    public FileSystem mount(User user) {
        unmount();
        mounted = new DiskFileSystem(root, user);
        return mounted;
    }

    /** What the process has written stays in the machine's memory, synced or not. */
    public void unmount() {
        if (mounted != null) {
            mounted.close();
        }
    }

    /** Returns how many changes were lost or torn. */
    public int cutPower(RandomGenerator random) {
        unmount();
        return cutPower(root, random);
    }

    private static int cutPower(Inode<?> inode, RandomGenerator random) {
        int lost = inode.cutPower(random);
        if (inode instanceof StoredFolder folder) {
            for (Inode<?> child : folder.children()) {
                lost += cutPower(child, random);
            }
        }
        return lost;
    }
}
