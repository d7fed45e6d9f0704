/** The way in for ingest pipelines: storing, running and simulating them. */
package dev.larch.node.ingest;
