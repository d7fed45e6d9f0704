/** How far a job has got, in the form that lets it go on after a crash. */
package dev.larch.node.jobs.progress;
