/** The endpoints of tasks and jobs. */
package dev.larch.server.api.tasks;
