package dev.larch.node.simulation.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A file or a folder. It has what a program sees, what is on the disk, and the changes that lead from the second to the
 * first.
 *
 * @param <C> one change
 */
abstract sealed class Inode<C> permits StoredFile, StoredFolder {
    private final List<C> unsynced = new ArrayList<>();
    private long synced;

    /** Puts one change on the disk. */
    abstract void persist(C change);

    /** Puts a part of a change on the disk, if it can be torn. */
    abstract void persistTorn(C change, RandomGenerator random);

    /** Makes programs see what is on the disk. */
    abstract void reload();

    final void changed(C change) {
        unsynced.add(change);
    }

    /** A mark for {@link #sync}, since a sync covers only what was changed before it began. */
    final long changesSoFar() {
        return synced + unsynced.size();
    }

    final void sync(long mark) {
        if (mark > synced) {
            List<C> covered = unsynced.subList(0, (int) (mark - synced));
            covered.forEach(this::persist);
            covered.clear();
            synced = mark;
        }
    }

    /** Keeps none of the unsynced changes, the first few, or any of them. Returns how many did not survive whole. */
    final int cutPower(RandomGenerator random) {
        if (unsynced.isEmpty()) {
            return 0;
        }
        int luck = random.nextInt(3);
        int inOrder = luck == 0 ? 0 : random.nextInt(unsynced.size() + 1);
        int lost = 0;
        for (int position = 0; position < unsynced.size(); position++) {
            boolean reached = luck == 2 ? random.nextBoolean() : position < inOrder;
            boolean torn = luck == 2 ? random.nextBoolean() : luck == 1 && position == inOrder;
            if (reached) {
                persist(unsynced.get(position));
            } else {
                lost++;
                if (torn) {
                    persistTorn(unsynced.get(position), random);
                }
            }
        }
        synced = changesSoFar();
        unsynced.clear();
        reload();
        return lost;
    }
}
