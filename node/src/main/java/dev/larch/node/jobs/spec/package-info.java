/** What a job is asked to do. */
package dev.larch.node.jobs.spec;
