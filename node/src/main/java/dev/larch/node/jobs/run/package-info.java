/** Runs a job: reads a batch, transforms it and writes it. */
package dev.larch.node.jobs.run;
