/** Lucene's directories: how they are opened, and what wraps them. */
package dev.larch.index.files;
