package dev.larch.node.repository;

import dev.larch.common.error.ErrorCode;
import dev.larch.node.blobs.BlobStore;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Supplier;

/**
 * Shows that the nodes see one and the same store. The master leaves a blob under a new prefix, and each node must find it
 * and write its own beside it. Of a read-only repository only the existence of the store can be checked.
 */
public record SharingCheck(RepositorySettings settings, BlobStore store, String token) {
    /** Runs the nodes' part while the master's blob is there, and tidies up. */
    public <T> T onMaster(Supplier<T> nodes) {
        if (settings.readOnly()) {
            return nodes.get();
        }
        try (Closeable _ = this::tidyUp) {
            store.putIfAbsent(prefix() + "_master", new byte[1]);
            return nodes.get();
        } catch (IOException failure) {
            throw ErrorCode.REPOSITORY_VERIFICATION.error(
                    "[" + settings.name() + "] the master cannot write to [" + store + "]", failure);
        }
    }

    public void onNode(String nodeId) {
        if (!findsTheMastersStore()) {
            throw ErrorCode.REPOSITORY_VERIFICATION.error(
                    "[" + store + "] does not exist, or is not shared with the master");
        }
        try {
            if (!settings.readOnly()) {
                store.putIfAbsent(prefix() + nodeId, new byte[1]);
            }
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot write to [" + store + "]: " + failure.getMessage(), failure);
        }
    }

    private boolean findsTheMastersStore() {
        try {
            return !store.list(prefix()).isEmpty() || settings.readOnly();
        } catch (IOException _) {
            return false;
        }
    }

    private void tidyUp() throws IOException {
        store.delete(store.list(prefix()).stream().map(BlobStore.Listed::key).toList());
    }

    private String prefix() {
        return token + "/";
    }
}
