/** Grok and dissect. */
package dev.larch.node.ingest.patterns;
