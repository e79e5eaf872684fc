-- She has been given a bed outside the emergency ward, whether or not anybody has closed her visit.
alter table counted_visits add on_ward boolean not null default false;
