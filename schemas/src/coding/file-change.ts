/** One file of a diff. A rename is a deletion and an addition. */
export interface FileChange {
  path: string;
  status: 'added' | 'modified' | 'deleted';
  binary: boolean;
  /** As git writes it, such as `100644`. For a deleted file, the mode that it had. */
  mode: string;
  /** Lines, without the `+` or `-`. None for a binary file. */
  added: string[];
  removed: string[];
  /** The whole text, for text files of up to 256 kB. */
  before?: string;
  after?: string;
}
