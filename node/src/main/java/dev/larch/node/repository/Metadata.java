package dev.larch.node.repository;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.blobs.BlobStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** The small blobs of a repository: JSON in gzip, whose trailer is their checksum. A failure names the repository. */
record Metadata(String repository, BlobStore store) {
    boolean has(String key) {
        try (InputStream _ = store.get(key)) {
            return true;
        } catch (NoSuchFileException _) {
            return false;
        } catch (IOException failure) {
            throw error("cannot read [" + key + "]", failure);
        }
    }

    JsonObject read(String key) {
        try (InputStream blob = store.get(key);
                InputStream input = new GZIPInputStream(blob)) {
            return JsonText.parseObject(input.readAllBytes());
        } catch (IOException failure) {
            throw error("[" + key + "] is missing or damaged", failure);
        }
    }

    boolean writeIfAbsent(String key, JsonObject json) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream output = new GZIPOutputStream(bytes)) {
                output.write(JsonText.bytes(json));
            }
            return store.putIfAbsent(key, bytes.toByteArray());
        } catch (IOException failure) {
            throw error("cannot write [" + key + "]", failure);
        }
    }

    List<BlobStore.Listed> list(String prefix) {
        try {
            return store.list(prefix);
        } catch (IOException failure) {
            throw error("cannot list [" + prefix + "]", failure);
        }
    }

    void delete(List<String> keys) {
        try {
            store.delete(keys);
        } catch (IOException failure) {
            throw error("cannot delete files", failure);
        }
    }

    LarchException error(String reason) {
        return ErrorCode.REPOSITORY.error("[" + repository + "] " + reason);
    }

    private LarchException error(String reason, IOException cause) {
        return ErrorCode.REPOSITORY.error("[" + repository + "] " + reason, cause);
    }
}
