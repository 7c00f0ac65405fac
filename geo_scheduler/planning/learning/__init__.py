"""What the days gone by say of hours, reserves and drives. It reads no file, and changes nothing."""
